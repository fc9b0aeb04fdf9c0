# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Bash completion for signagectl and signage-attach. The names come from the
# programs themselves, and none of the questions opens a port.
#
# The helpers print candidates, and share the local variables of _signagectl().

# _signagectl_offer CANDIDATES: only what follows $prefix is being completed.
_signagectl_offer() {
	local word typed=${current#"$prefix"}

	while read -r word; do
		[[ -n $word && ${word,,} == "${typed,,}"* ]] || continue
		word=$prefix$word
		# To readline, a word starts after "=" or ":".
		COMPREPLY+=("${word#"${current%"$readline_word"}"}")
	done <<<"$1"
}

_signagectl_help() {
	"$program" ${words[0]:+"${words[0]}"} --help 2>/dev/null
}

_signagectl_commands() {
	"$program" --help 2>/dev/null | sed -n '/^Commands/,/^$/s/^  \([a-z-]*\) .*/\1/p'
}

_signagectl_models() {
	"$signagectl" models 2>/dev/null | awk 'NR > 1 { print $1 }'
}

# _signagectl_rig KEY: its values in the rig file, one to a line.
_signagectl_rig() {
	sed -n "s/^[[:space:]]*$1[[:space:]]*=\\([^#]*\\).*/\\1/Ip" "$rig" 2>/dev/null |
		tr -s ',; \t\r' '\n'
}

_signagectl_targets() {
	echo all
	sed -n 's/^[^[#;=]*\[ *\([[:alnum:]_-]*\) *\].*/\1/p' "$rig" 2>/dev/null | grep -vix defaults
	_signagectl_rig groups
}

# One property to a line, as JSON. Displays of several models have those of all the rig's.
_signagectl_table() {
	local name

	{
		if [[ -n $model ]]; then
			"$program" -m "$model" --json properties "$@"
		elif ! "$program" -r "$rig" ${targets:+-t "$targets"} --json properties "$@"; then
			for name in $(_signagectl_rig model | sort -u); do
				[[ $name != [^/]*/* || $rig != */* ]] || name=${rig%/*}/$name
				"$program" -m "$name" --json properties "$@"
			done
		fi
	} 2>/dev/null | sed 's/{"name":/\n&/g'
}

# _signagectl_properties [get|set|do]
_signagectl_properties() {
	_signagectl_table | sed -n "s/^{\"name\":\"\\([^\"]*\\)\".*\"access\":\\[[^]]*\"$1.*/\\1/p"
}

_signagectl_values() {
	_signagectl_table "$1" | sed -n 's/.*"choices":\[\([^]]*\)\].*/\1/p' | tr -s '",' '\n'
}

_signagectl_devices() {
	local path

	for path in /dev/tty{USB,ACM,AMA,S}[0-9]* /dev/serial/by-*/* /dev/signage[0-9]* \
		/dev/signage/by-*/*; do
		[[ ! -e $path || $program != "$signagectl" && $path == /dev/signage* ]] || echo "$path"
	done
}

# _signagectl_arguments [COMMAND [ARGUMENT]...]
_signagectl_arguments() {
	case ${1-} in
	'' | help) _signagectl_commands ;;
	get | watch) _signagectl_properties get ;;
	properties) _signagectl_properties '' ;;
	set) if (($# % 2)); then _signagectl_properties set; else _signagectl_values "${!#}"; fi ;;
	do) if (($# == 1)); then _signagectl_properties 'do'; elif (($# == 2)); then
		_signagectl_values "$2"; fi ;;
	encode) if (($# > 1)); then _signagectl_arguments "${@:2}"; else
		printf '%s\n' get set 'do'; fi ;;
	esac
}

# _signagectl_takes_value OPTION
_signagectl_takes_value() {
	[[ $1 =~ ^-([dmisrt]|-(device|model|ids|baud|rig|targets))$ ]] ||
		_signagectl_help | grep -qE -- " $1 [A-Z]"
}

# _signagectl_note OPTION VALUE
_signagectl_note() {
	case $1 in
	-m | --model) model=${2/#\~/$HOME} ;;
	-r | --rig) rig=${2/#\~/$HOME} ;;
	-t | --targets) targets=$2 ;;
	esac
}

# Sorts the finished words. $option is left set if $current is its value.
_signagectl_parse() {
	local word

	for word; do
		word=${word//[\"\']/}
		if [[ -n $option ]]; then
			_signagectl_note "$option" "$word"
			option=''
		elif [[ $word == --*=* ]]; then
			_signagectl_note "${word%%=*}" "${word#*=}"
		elif [[ $word == -[[:alpha:]]?* ]]; then
			_signagectl_note "${word:0:2}" "${word:2}"
		elif [[ $word == -[[:alpha:]-]* ]]; then
			! _signagectl_takes_value "$word" || option=$word
		else
			words+=("$word")
		fi
	done
	[[ -n $option || $current != --*=* ]] || option=${current%%=*} prefix=${current%%=*}=
}

_signagectl_candidates() {
	case $option in
	-m | --model | --export) _signagectl_models ;;
	-d | --device) _signagectl_devices ;;
	-t | --targets) _signagectl_targets ;;
	-s | --baud) printf '%s\n' 1200 2400 4800 9600 19200 38400 57600 115200 230400 460800 921600 ;;
	-i | --ids) echo all ;;
	?*) ;;
	*)
		if [[ $current == -* ]]; then
			_signagectl_help | sed -n 's/^ \{2,6\}\(-., \)\?\(--[a-z-]*\).*/\2/p'
		elif [[ $program == "$signagectl" ]]; then
			_signagectl_arguments "${words[@]}"
		else
			_signagectl_devices
		fi
		;;
	esac
}

_signagectl() {
	local program=${1/#\~/$HOME} readline_word=$2 line=${COMP_LINE:0:COMP_POINT}
	local signagectl=${program/%signage-attach/signagectl} rig=/etc/signage/rig.ini
	local current=${line##*[[:space:]]} prefix='' option='' model='' targets=''
	local finished=() words=()

	COMPREPLY=()
	read -ra finished <<<"${line%"$current"}"
	_signagectl_parse "${finished[@]:1}"
	[[ $option != -t && $option != --targets || $current != *,* ]] || prefix=${current%,*},
	_signagectl_offer "$(_signagectl_candidates | sort -u)"

	[[ -n $option || $current == -* ]] || option=${words[0]-}
	case $option in
	-r | --rig | --pidfile | --pcap | save | apply | decode) compopt -o default 2>/dev/null ;;
	-d | --device | -m | --model) ((${#COMPREPLY[@]})) || compopt -o default 2>/dev/null ;;
	esac
	return 0
}

complete -F _signagectl signagectl signage-attach
