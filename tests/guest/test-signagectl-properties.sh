#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Every writable property of every model is set through the module, and read back
# where the model can. Most go to both ends of their range, so that one differs
# from where the display starts.

. tests/cli/ctl.sh

# These get a round of their own, as they limit or overlap others. Three offsets of 0
# would not be read back.
APART='^(power|remote-lock|.*-function|blue-offset|volume-.*|clock-(year|month|day|hour|minute))$'

# Turns the table of "properties" into ROUND.set, ROUND.get and ROUND.want, for
# the rounds low, high, apart and id. Prints how many properties there are.
plan_rounds() {
	awk -F '  +' -v apart="$APART" -v to="$TMP/$model." '
	function add(round, value) {
		print $1, value >(to round ".set")
		if ($2 !~ /get/)
			return
		print $1 >(to round ".get")
		print $1, value >(to round ".want")
	}
	function end(which,   values, count, range) {
		if ($1 ~ /^schedule/)
			return which == 1 ? "on 06:30-22:00 dp1 mon-fri weekly" : \
					    "off 01:00-02:00 vga sat once"
		if ($1 == "clock")
			return which == 1 ? "2024-02-29 23:59" : "2031-07-01 00:05"
		count = split($3, values, "|")
		if (split(values[1], range, /[- ]/) > 1 && values[1] ~ /^[0-9]+-[0-9]/)
			return range[which]
		return values[which == 1 ? 1 : count]
	}
	NR > 1 && $2 ~ /set/ {
		total++
		if ($1 == "id") {
			add("id", 42)
		} else if ($1 ~ apart) {
			add("apart", end(2))
		} else {
			add("low", end(1))
			add("high", end(2))
		}
	}
	END { print total }'
}

# round NAME ID: prints what goes wrong. The display has ID afterwards.
# shellcheck disable=SC2046 # several words
round() {
	files=$TMP/$model.$1
	[ -e "$files.set" ] || return 0
	signagectl -d "$dev" -m "$model" --timeout 30s --force set $(cat "$files.set") 2>&1 ||
		echo "set gave $?"
	[ -e "$files.get" ] || return 0
	signagectl -d "$dev" -m "$model" --timeout 30s -i "$2" get $(cat "$files.get") 2>&1 |
		awk 'NR == FNR { want[++count] = $0; name = $1; next }
		     { $1 = $1; got[FNR] = count == 1 ? name " " $0 : $0 }
		     END { for (; count; count--) if (got[count] != want[count])
			print "wanted " want[count] ", got " got[count] }' "$files.want" -
}

for name in $(signagectl models | awk 'NR > 1 { print $1 }'); do
	pty "$name"
	attach "$dev" -m "$name"
	count=$(signagectl -m "$name" properties | plan_rounds)
	is "$name: all $count writable properties are set, and read back if they can be" \
		"$((count > 1))$(round low 1; round high 1; round apart 1; round id 42)" 1
	stop "$attacher"
	stop "$sim"
done

done_testing
