/* BRZO_API marks what a shared brzo exports. In a static one it is empty, and all is hidden. */
#ifndef BRZO_EXPORT_H
#define BRZO_EXPORT_H

#if !defined(BRZO_SHARED)
#define BRZO_API
#elif defined(_WIN32) && defined(BRZO_BUILDING)
#define BRZO_API __declspec(dllexport)
#elif defined(_WIN32)
#define BRZO_API __declspec(dllimport)
#elif defined(__GNUC__)
#define BRZO_API __attribute__((visibility("default")))
#else
#define BRZO_API
#endif

#endif
