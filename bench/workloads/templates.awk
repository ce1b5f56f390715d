# Reads words, and fills templates with them and with other random things. The generator is Park
# and Miller's, so that every awk prints the same.

function below(n) { seed = seed * 16807 % 2147483647; return seed % n }
function word() { return words[1 + below(NR)] }
function one_of(list,  parts, n) { n = split(list, parts, " "); return parts[1 + below(n)] }

# Fills a template from left to right. Each @ and the letter after it stand for something random.
function fill(template,  text, at) {
  while ((at = index(template, "@")) > 0) {
    text = text substr(template, 1, at - 1) draw(substr(template, at + 1, 1))
    template = substr(template, at + 2)
  }
  return text template
}

function draw(letter) {
  if (letter == "w") return word()
  if (letter == "b") return below(256)
  if (letter == "n") return below(100000)
  if (letter == "d") return below(10)
  if (letter == "c") return 2 + below(6)
  if (letter == "x") return sprintf("%04x", below(65536))
  if (letter == "h") return sprintf("%02d", 1 + below(12))
  if (letter == "m") return sprintf("%02d", below(60))
  if (letter == "v") return one_of("GET GET GET GET GET GET POST POST PUT DELETE")
  if (letter == "s") return below(50) ? one_of("200 200 200 200 200 301 304 404") : 500 + below(4)
  if (letter == "t") return one_of("com com org net io")
  if (letter == "o") return one_of("+ - * / & | << == != <= && ||")
  if (letter == "y") return one_of("int int char long double unsigned size_t")
  return letter
}

BEGIN { seed = 1 }
{ words[NR] = $0 }
END { if (NR == 0) exit 1 }
