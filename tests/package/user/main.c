/* Prints what the shared object and the generated headers answer. */
#include <stdio.h>
#include <string.h>

#include "awkward.h"
#include "code.h"
#include "high.h"
#include "keyword.h"
#include "other_keyword.h"
#include "sums.h"

#define MATCH(name, text) name##_full_match(text, strlen(text))

int count_words(const char* text);

int main(void) {
  size_t length = 0;
  if (sums_token("1F+2", 4, &length) != sums_RULE_number || length != 2) return 1;
  if (!MATCH(other_keyword, "rules")) return 1;
  printf("%d %d%d %d%d%d%d\n", count_words("un, deux, été"), MATCH(code, "A12"),
         MATCH(code, "a123"), MATCH(awkward, ";[$<a>\"$(b)'#é \\"), MATCH(keyword, "TIMEOUT"),
         MATCH(high, "é"), MATCH(high, "ab"));
  return 0;
}
