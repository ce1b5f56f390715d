# Reads words, and prints a part of a made-up collection: its rules, or records for them. It runs
# after templates.awk.
#
# Each line of the file `shapes` has three fields, with tabs between them:
#   rule  N  PATTERN   N rules. In each, NAME is another made-up name, and Name the same, capitalised.
#   like  -  TEMPLATE  a text that those rules match, or just miss
#   line  N  TEMPLATE  N lines of the records. LIKE is the text of some rule.
# Patterns are filled in as templates.awk says too. In a template, <x32> is 32 hex digits; so with a for letters
# and digits, and u for upper case.

function named(text, name) {
  gsub(/NAME/, name, text)
  gsub(/Name/, toupper(substr(name, 1, 1)) substr(name, 2), text)
  return text
}

function with_keys(template,  text, letters, left) {
  while (match(template, /<[xau][0-9]+>/)) {
    text = text substr(template, 1, RSTART - 1)
    letters = alphabets[substr(template, RSTART + 1, 1)]
    for (left = substr(template, RSTART + 2, RLENGTH - 3) + 0; left > 0; --left) {
      text = text substr(letters, 1 + below(length(letters)), 1)
    }
    template = substr(template, RSTART + RLENGTH)
  }
  return text template
}

function json(text,  out, at, character) {
  for (at = 1; at <= length(text); ++at) {
    character = substr(text, at, 1)
    out = out (character == "\\" || character == "\"" ? "\\" : "") character
  }
  return "{\"pattern\": \"" out "\"}"
}

function read_shapes(  line, field, first, i) {
  while ((getline line < shapes) > 0) {
    split(line, field, "\t")
    if (field[1] == "rule") {
      first = rule_count + 0
      for (i = 0; i < field[2] + 0; ++i) {
        names[rule_count + 0] = word()
        patterns[rule_count++] = fill(field[3])
      }
    } else if (field[1] == "like") {
      for (i = first; i < rule_count; ++i) likes[like_count++] = named(field[3], names[i])
    } else if (field[1] == "line") {
      for (i = 0; i < field[2] + 0; ++i) lines[line_count++] = field[3]
    }
  }
}

# The numbers from 0 to n - 1, in a random order.
function shuffle(order, n,  i, j) {
  for (i = 0; i < n; ++i) {
    j = below(i + 1)
    order[i] = order[j]
    order[j] = i
  }
}

function print_rules(  order, i, pattern) {
  shuffle(order, rule_count)
  for (i = 0; i < rule_count; ++i) {
    pattern = named(patterns[order[i]], names[order[i]])
    print (part == "rules" ? json(pattern) : pattern)
  }
}

function print_records(  order, i, line, at) {
  shuffle(order, line_count)
  for (i = 0; i < line_count; ++i) {
    line = lines[order[i]]
    at = index(line, "LIKE")
    if (at > 0) line = substr(line, 1, at - 1) likes[below(like_count)] substr(line, at + 4)
    print with_keys(fill(line))
  }
}

END {
  alphabets["x"] = "0123456789abcdef"
  alphabets["u"] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
  alphabets["a"] = alphabets["u"] "abcdefghijklmnopqrstuvwxyz"
  read_shapes()
  if (rule_count == 0) exit 1
  if (part == "records") print_records(); else print_rules()
}
