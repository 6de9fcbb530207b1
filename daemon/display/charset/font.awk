# Turns font.txt into C. Run it with LC_ALL=C, so that every awk works on bytes.

function fail(message) {
	printf "%s:%d: %s\n", FILENAME, FNR, message | "cat >&2"
	failed = 1
	exit 1
}

function read_heading(    i, ch) {
	for (i = 1; i <= NF; i++) {
		ch = $i == "space" ? " " : $i
		if (ch !~ ONE_CHARACTER)
			fail("\"" ch "\" is not one character")
		if (ch in line_of)
			fail("\"" ch "\" is already drawn at line " line_of[ch])
		line_of[ch] = FNR
		literal[count + i] = "L'" (ch == "'" || ch == "\\" ? "\\" : "") ch "'"
	}
	first = count
	count += NF
	rows_left = 8
}

function read_row(    i, dot, bits) {
	if (NF != count - first)
		fail("expected a row of dots for each of " (count - first) " characters, found " NF)
	for (i = 1; i <= NF; i++) {
		if ($i !~ /^[.#][.#][.#][.#][.#]$/)
			fail("\"" $i "\" is not five dots, each # or .")
		bits = 0
		for (dot = 1; dot <= 5; dot++)
			bits = bits * 2 + (substr($i, dot, 1) == "#")
		rows[first + i] = rows[first + i] sprintf(" 0x%02x,", bits)
	}
	rows_left--
}

BEGIN { ONE_CHARACTER = "^([ -~]|[\302-\364][\200-\277]+)$" }

FNR == 1 { sub("^\357\273\277", "") } # a byte order mark
{ sub(/\r$/, "") }
rows_left { read_row(); next }
NF && $1 != "//" { read_heading() }

END {
	if (failed)
		exit 1
	if (rows_left)
		fail("the last characters have fewer than eight rows")
	print "/* Made from font.txt by font.awk. */"
	print "static const wchar_t characters[] = {"
	for (i = 1; i <= count; i++)
		print "\t" literal[i] ","
	print "\t0,\n};\nstatic const uint8_t glyphs[][DOT_ROWS] = {"
	for (i = 1; i <= count; i++)
		print "\t{" rows[i] " },"
	print "};"
}
