#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The demo as the guest plays it. It stops if a command fails or prints something else.

set -e

title() {
	printf '\n# %s\n' "$1"
}

# show COMMAND [REGEX]: runs it, and wants a line of its output to match.
show() {
	printf '$ %s\n' "$1"
	output=$(eval "$1")
	[ -z "$output" ] || printf '%s\n' "$output"
	printf '%s\n' "$output" | grep -Eq "${2:-^}" || {
		echo "demo: expected output like '$2'" >&2
		exit 1
	}
}

# switch_on MODEL TTY
switch_on() {
	show "signage-attach --daemon -m $1 $2" ^/dev/signage
	node=$output
	show "signagectl -d $node -m $1 set power on"
	# This protocol has no Get, so the acknowledgment is all that there is.
	[ "$1" = planar-ps-noid ] || show "signagectl -d $node -m $1 get power" '^on$'
}

# shellcheck disable=SC2086 # a list
set -- $SIGNAGE_UARTS

title "Load the line discipline into Linux $(uname -r)"
show "modprobe n_signage"

for model in iiyama-lh54 po-5502 planar-ps planar-ps-noid popai philips; do
	title "Attach a port, and switch on the $model display behind it"
	switch_on $model "$1"
	shift
done

title "Two programs share the first chain, and each gets its own answers"
ask='for n in 1 2 3 4 5; do signagectl -d /dev/signage0 -m iiyama-lh54'
show "$ask -i 1 get power; done >one &
  $ask -i 2 get power; done >two; wait"
show "paste one two" .
[ "$(echo "$output" | uniq -c | xargs)" = "5 on off" ]

title "An ordinary pyserial program shares that chain with signagectl, through a pty"
show "signage-share -d /dev/signage0 -m iiyama-lh54 --pty /run/wall --daemon" ^/run/wall
show "tail -n 5 player.py"
show "rm one; python3 player.py >one & player=\$!
  until [ -s one ]; do sleep 0.1; done; $ask -i 2 get power; done >two; wait \$player"
show "paste one two" .
[ "$(echo "$output" | uniq -c | xargs)" = "5 21 01 00 00 04 01 19 02 3e off" ]

title "Stock ldattach works too. This line corrupts a reply: it is rejected, counted and retried"
show "ldattach -s 9600 -8n1 29 $1"
show "transact /dev/signage6" '^off$'
show "signagectl -d /dev/signage6 stats" '^checksum.* 1$'

title "The attached ports"
show "signagectl ports" signage6
