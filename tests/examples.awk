# SPDX-License-Identifier: GPL-2.0
#
# Turns the console examples of a page, in reST or Markdown, into a script that
# runs them, or with `expect` set into what that must print. Three reST comments
# take part: "sim:" has a command for the simulator, "run:" one for the shell,
# and "shows:" a chip and the light that it must give.

function emit(script, output) {
	if (expect ? output != "" : script != "") print expect ? output : script
}

/^\.\. code-block:: console$|^```console$/ { inside = 1; fenced = /^`/; next }
inside && (fenced ? /^```/ : /^[^ ]/) { inside = 0 }

inside {
	if (!fenced) sub(/^   /, "")
	if (/^# /) emit(substr($0, 3), "")
	else emit("", $0)
}

/^\.\. sim: / { emit("echo " substr($0, 9) " >/proc/lp5xxx-sim/control", "") }

/^\.\. run: / { emit(substr($0, 9), "") }

/^\.\. shows: |^<!-- shows: / {
	sub(/ -->$/, "")
	emit("sleep 0.1; cat /proc/lp5xxx-sim/" $3 "/lit", substr($0, index($0, $4)))
}
