// doctest's main(), for every test program.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#if defined(__MINGW32__)
// MinGW frees a thread's variables before it destroys them, so doctest's would corrupt the heap.
// They can be shared, since no test asserts on two threads at once.
#define DOCTEST_THREAD_LOCAL
#endif
#include <doctest/doctest.h>
