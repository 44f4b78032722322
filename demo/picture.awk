# SPDX-License-Identifier: GPL-2.0
#
# Turns the demo's output into an SVG. Of its drawings, only the last is kept.

BEGIN {
	COLUMN = 8.4
	ROW = 19
	MARGIN = 14
}

# A drawing is a run of lines that are empty or indented.
{
	is_drawing = $0 == "" || /^ /
	if (is_drawing && !was_drawing)
		drawings++
	drawing[NR] = is_drawing ? drawings : 0
	was_drawing = is_drawing
	lines[NR] = $0
}

function x_of(column) {
	return int(MARGIN + column * COLUMN)
}

function widen(column) {
	if (column > columns)
		columns = column
}

function add_text(line,    fill, indent) {
	fill = line ~ /^\033\[90m/ ? "#8b949e" : line ~ /^\033\[1m/ ? "#f0f6fc" : "#e3b341"
	gsub(/\033\[[0-9;]*m/, "", line)
	widen(length(line))
	indent = match(line, /[^ ]/) - 1
	line = substr(line, indent + 1)

	# Headings are placed one by one, so that they stay over their LEDs in any font.
	while (indent && match(line, /  +/)) {
		add_string(substr(line, 1, RSTART - 1), indent, "#8b949e")
		indent += RSTART + RLENGTH - 1
		line = substr(line, RSTART + RLENGTH)
	}
	add_string(line, indent, indent ? "#8b949e" : fill)
}

function add_string(text, column, fill) {
	gsub(/&/, "\\&amp;", text)
	gsub(/</, "\\&lt;", text)
	gsub(/>/, "\\&gt;", text)
	body = body sprintf("<text x=\"%d\" y=\"%d\" fill=\"%s\">%s</text>\n",
			    x_of(column), MARGIN + rows * ROW + 14, fill, text)
}

function add_leds(line,    column, code, fill) {
	while (match(line, /\033\[[0-9;]+m/)) {
		column += RSTART - 1
		if (split(substr(line, RSTART + 2, RLENGTH - 3), code, ";") == 5)
			fill = sprintf("#%02x%02x%02x", code[3], code[4], code[5])
		else
			fill = "#30363d"
		body = body sprintf("<circle cx=\"%d\" cy=\"%d\" r=\"8\" fill=\"%s\"/>\n",
				    x_of(column++), MARGIN + rows * ROW + 13, fill)
		line = substr(line, index(line, "\033[m") + 3)
	}
}

END {
	for (i = 1; i <= NR; i++) {
		if ((drawing[i] && drawing[i] != drawings) || (i == NR && lines[i] == ""))
			continue
		if (drawing[i] && lines[i] ~ /\033/)
			add_leds(lines[i])
		else if (lines[i] != "")
			add_text(lines[i])
		rows++
	}

	width = x_of(columns) + MARGIN
	height = rows * ROW + 2 * MARGIN
	print "<!-- SPDX-License-Identifier: GPL-2.0 -->"
	printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"", width, height
	printf " viewBox=\"0 0 %d %d\" font-family=\"monospace\" font-size=\"14\">\n", width, height
	print "<title>make demo: a simulated LED ring, keyboard, matrix and panel</title>"
	print "<rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"#0d1117\"/>"
	print body "</svg>"
}
