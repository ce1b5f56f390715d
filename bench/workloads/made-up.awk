# Reads words, and prints a made-up text of the given kind: a web server's log, the fields of a
# form, or C. It runs after templates.awk.

function add(template) { templates[count++] = template }

END {
  if (kind == "log") {
    lines = 10000
    start = "@b.@b.@b.@b - - [@h/Mar/2024:@h:@m:@m +0000] \"@v "
    add(start "/@w/@w.html HTTP/1.1\" @s @n \"https://www.@w.@t/@w\" \"Mozilla/5.0 (X11; Linux x86_64; rv:@b.0) Gecko/20100101 Firefox/@b.0\"")
    add(start "/static/@w.png HTTP/2.0\" @s @n \"-\" \"Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/@b.0 Safari/537.36\"")
    add(start "/api/v@d/@w/@x@x-@x-@x-@x-@x@x@x HTTP/1.1\" @s @n \"-\" \"curl/7.@m.@d\"")
    add(start "/search?q=@w&page=@d&user=@w.@w@@@w.@t HTTP/1.1\" @s @n \"https://@w.@t/\" \"@wbot/@d.@d\"")
  } else if (kind == "fields") {
    lines = 50000
    add("@w.@w@@@w.@t"); add("@w@b@@mail.@w.@t"); add("@w@@@w"); add("@w @w")
    add("@b.@b.@b.@b"); add("@b.@b.@n"); add("20@m-@h-@mT@h:@m:@mZ"); add("@n.@m")
  } else {
    lines = 50000
    add("}\n\n/* @w @w @w @w,\n * @w @w @w. */\nstatic @y @w_@w(const @y *@w, @y @w) {")
    add("  @y @w = @w[@d] @o @n;"); add("  @w->@w = @w(@w, &@w, 0x@x);")
    add("  if (@w @o @w) return -@d;  // @w @w @w")
    add("  for (i = 0; i < @w; ++i) @w += @d.@me-@d * @w.@w;")
    add("  printf(\"@w @w: %d\\n\", @w);"); add("  while (*@w != '\\n') @w--;")
  }
  while (lines-- > 0) print fill(templates[below(count)])
}
