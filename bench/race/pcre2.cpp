// PCRE2 at its best: compiled to machine code, called directly, with no UTF check and no limits.
#include "race/engine.hpp"

#ifdef BRZO_HAVE_PCRE2
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <array>
#endif

namespace brzo::bench {
namespace {

#ifdef BRZO_HAVE_PCRE2
template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

PCRE2_SPTR units(std::string_view text) { return reinterpret_cast<PCRE2_SPTR>(text.data()); }

[[noreturn]] void refuse(int error) {
  std::array<PCRE2_UCHAR, 256> message{};
  pcre2_get_error_message(error, message.data(), message.size());
  throw Refusal(reinterpret_cast<const char*>(message.data()));
}

// A program makes its stack once, so that is no part of the time to compile a pattern.
pcre2_match_context* roomy_context() {
  static const Owned<pcre2_jit_stack> stack(pcre2_jit_stack_create(1 << 20, 256 << 20, nullptr),
                                            pcre2_jit_stack_free);
  static const Owned<pcre2_match_context> context(pcre2_match_context_create(nullptr),
                                                  pcre2_match_context_free);
  pcre2_jit_stack_assign(context.get(), nullptr, stack.get());
  pcre2_set_match_limit(context.get(), UINT32_MAX);
  return context.get();
}

class Pcre2 : public OneAtATime<Pcre2> {
 public:
  explicit Pcre2(const Query& query) : OneAtATime(query.unicode) {
    std::uint32_t flags = PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_CIRCUMFLEX;
    if (query.unicode) flags |= PCRE2_UTF | PCRE2_UCP;
    if (query.case_insensitive) flags |= PCRE2_CASELESS;
    if (query.wants_full_match()) flags |= PCRE2_ANCHORED | PCRE2_ENDANCHORED;
    const std::string pattern = query.alternation();
    int error = 0;
    PCRE2_SIZE offset = 0;
    // It needs no groups that it is not asked for, unless the pattern refers to them.
    for (const std::uint32_t more : {query.wants_captures() ? 0 : PCRE2_NO_AUTO_CAPTURE, 0U}) {
      if (!code_)
        code_.reset(
            pcre2_compile(units(pattern), pattern.size(), flags | more, &error, &offset, nullptr));
    }
    if (!code_) refuse(error);
    error = pcre2_jit_compile(code_.get(), PCRE2_JIT_COMPLETE);
    if (error != 0) refuse(error);
    match_.reset(pcre2_match_data_create_from_pattern(code_.get(), nullptr));
    offsets_ = pcre2_get_ovector_pointer(match_.get());
  }

  bool contains(std::string_view text) { return find(text, 0); }
  bool full_match(std::string_view text) { return find(text, 0); }

  bool find(std::string_view text, std::size_t from) {
    groups_ = pcre2_jit_match(code_.get(), units(text), text.size(), from, PCRE2_NO_UTF_CHECK,
                              match_.get(), context_);
    if (groups_ < PCRE2_ERROR_NOMATCH) refuse(groups_);
    return groups_ > 0;
  }
  std::size_t start() const { return offsets_[0]; }
  std::size_t end() const { return offsets_[1]; }
  std::size_t groups_set() const {
    std::size_t set = 0;
    for (int group = 0; group < groups_; ++group) set += offsets_[2 * group] != PCRE2_UNSET;
    return set;
  }
  void add_groups(Answer& answer) const {
    for (int group = 0; group < groups_; ++group) {
      const PCRE2_SIZE* const ends = offsets_ + 2 * group;
      if (ends[0] != PCRE2_UNSET) answer.add_group(group, ends[0], ends[1]);
    }
  }

 private:
  Owned<pcre2_code> code_{nullptr, pcre2_code_free};
  Owned<pcre2_match_data> match_{nullptr, pcre2_match_data_free};
  pcre2_match_context* context_ = roomy_context();
  const PCRE2_SIZE* offsets_ = nullptr;
  int groups_ = 0;
};

constexpr auto compile = compile_with<Pcre2>;
constexpr RulesCompiler compile_rules = rule_by_rule<Pcre2>;
#else
constexpr std::nullptr_t compile = nullptr;
constexpr std::nullptr_t compile_rules = nullptr;
#endif

}  // namespace

Peer pcre2_peer() { return {"PCRE2-JIT", "pcre2", compile, compile_rules}; }

}  // namespace brzo::bench
