// How a caller's function crosses into the library. It is not part of the interface.
#pragma once

namespace brzo::detail {

// Refers to a callable for the length of a call. <functional> would slow every user's build.
template <class Result, class Argument>
class Callback {
 public:
  template <class Call>
  explicit Callback(Call* call)
      : call_(call), invoke_([](void* own, Argument argument) {
          return static_cast<Result>((*static_cast<Call*>(own))(argument));
        }) {}

  Result operator()(Argument argument) const { return invoke_(call_, argument); }

 private:
  void* call_;
  Result (*invoke_)(void*, Argument);
};

}  // namespace brzo::detail
