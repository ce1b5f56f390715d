// Reads the list that --engines gives.
#include "race/chosen_engines.hpp"

#include <algorithm>

#include "support/report.hpp"
#include "support/text.hpp"

namespace brzo::bench {

Engines choose_engines(const std::vector<std::string>& wanted) {
  std::vector<std::string> known = {"brzo"};
  const auto is_wanted = [&](std::string_view key) {
    return wanted.empty() || std::ranges::find(wanted, key) != wanted.end();
  };
  Engines engines;
  engines.brzo = is_wanted("brzo");
  for (const Peer& peer : {re2_peer(), pcre2_peer(), hyperscan_peer()}) {
    known.emplace_back(peer.key);
    if (!is_wanted(peer.key)) continue;
    if (peer.compile != nullptr) {
      engines.peers.push_back(peer);
    } else {
      print_paragraph("Skipped " + std::string(peer.name) + ": this build did not find it.");
    }
  }
  for (const std::string& key : wanted) {
    if (std::ranges::find(known, key) != known.end()) continue;
    throw std::runtime_error("no engine is named " + key + "; there are " + join(known, ", "));
  }
  return engines;
}

}  // namespace brzo::bench
