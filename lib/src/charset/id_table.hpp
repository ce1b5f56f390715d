// The hash table behind all interning. It holds only ids; its user keeps the values.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace brzo::charset {

constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

class IdTable {
 public:
  // The id of the value with this hash that `equal(id)` accepts; if there is none, `make()`.
  template <class Equal, class Make>
  std::uint32_t intern(std::uint64_t hash, Equal equal, Make make) {
    if (2 * size_ >= slots_.size()) grow();
    const auto key = static_cast<std::uint32_t>(hash >> 32) | 1U << 31;
    for (std::size_t at = key;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.key == key && equal(slot.id)) return slot.id;
      if (slot.key != 0) continue;
      slot = {key, make()};
      ++size_;
      return slot.id;
    }
  }

  void clear() {
    std::ranges::fill(slots_, Slot{});
    size_ = 0;
  }
  std::size_t bytes() const { return 3 * size_ * sizeof(Slot); }

 private:
  struct Slot {
    std::uint32_t key = 0;  // Zero if the slot is free.
    std::uint32_t id = 0;
  };

  void grow() {
    std::vector<Slot> larger(std::max<std::size_t>(64, 2 * slots_.size()));
    for (const Slot& slot : slots_) {
      if (slot.key == 0) continue;
      std::size_t at = slot.key;
      while (larger[at & (larger.size() - 1)].key != 0) ++at;
      larger[at & (larger.size() - 1)] = slot;
    }
    slots_.swap(larger);
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

// Numbers lists of words from 0, giving equal lists one number.
class ListTable {
 public:
  std::uint32_t intern(std::span<const std::uint32_t> list) {
    std::uint64_t hash = list.size();
    for (const std::uint32_t word : list) hash = (hash + word) * 0x9E3779B97F4A7C15;
    const auto equal = [&](std::uint32_t id) { return std::ranges::equal((*this)[id], list); };
    return ids_.intern(mix(hash, hash >> 32), equal, [&] {
      words_.insert(words_.end(), list.begin(), list.end());
      ends_.push_back(words_.size());
      return static_cast<std::uint32_t>(size() - 1);
    });
  }

  // Valid until the next list is added.
  std::span<const std::uint32_t> operator[](std::size_t id) const {
    return {words_.data() + ends_[id], words_.data() + ends_[id + 1]};
  }
  std::size_t size() const { return ends_.size() - 1; }
  std::size_t bytes() const { return 4 * words_.size() + 8 * size() + ids_.bytes(); }
  void clear() {
    words_.clear();
    ends_.resize(1);
    ids_.clear();
  }

 private:
  std::vector<std::uint32_t> words_;
  std::vector<std::size_t> ends_{0};
  IdTable ids_;
};

}  // namespace brzo::charset
