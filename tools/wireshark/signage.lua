-- SPDX-License-Identifier: GPL-2.0-only OR MIT
--
-- Wireshark dissector for the captures of "signagectl monitor --pcap". signagectl(1) has the
-- layout of a packet, and Documentation/framings.rst that of each frame.
--
-- It keeps to what Lua 5.2 and 5.4 share. Wireshark supplies "bit" to both.

-- luacheck: std min, read globals Proto ProtoField ProtoExpert base bit expert ENC_UTF_8

local VERSION = 1
local HEADER_SIZE = 14
local LOST, RECEIVED, SENT, TIMEOUT, REJECTED = 0, 3, 4, 5, 6
local REASON_CHECKSUM = 3
local BAD, GOOD, UNCHECKED = 0, 1, 2
local POPAI_NAK, POPAI_QUERY = 3, 0xfe00

local EVENTS = {
	[LOST] = "lost", [RECEIVED] = "rx", [SENT] = "tx", [TIMEOUT] = "timeout",
	[REJECTED] = "rejected",
}
local FRAMINGS = {
	"sicp", "f-frame", "ascii", "ascii-noid", "popai", "sicp-classic", "sicp-classic-v1",
}
local KINDS = { "request", "ack", "report", "refusal", "event" }
local REASONS = { "noise", "malformed", "checksum", "stalled", "uart" }
local CHECKSUM_STATES = { [BAD] = "bad", [GOOD] = "good", [UNCHECKED] = "unchecked" }
local SICP_STARTS = { [0xa6] = "request", [0x21] = "reply" }
local SICP_STATES = {
	[0] = "completed", "above the limit", "below the limit", "cancelled", "parse error",
}
local CLASSIC_STATES = { [0x06] = "ACK", [0x15] = "NACK", [0x18] = "NAV" }
local POPAI_TYPES = { "command", "acknowledgment", "NAK", "notification" }

local signage = Proto("signage", "Signage display control")

local fields = {
	event = ProtoField.uint8("signage.event", "Event", base.DEC, EVENTS),
	framing = ProtoField.uint8("signage.framing", "Framing", base.DEC, FRAMINGS),
	kind = ProtoField.uint8("signage.kind", "Kind", base.DEC, KINDS),
	reason = ProtoField.uint8("signage.reason", "Reason", base.DEC, REASONS),
	attempt = ProtoField.uint8("signage.attempt", "Attempt"),
	broadcast = ProtoField.bool("signage.broadcast", "Broadcast", 16, nil, 0x02),
	reply = ProtoField.bool("signage.reply", "Answers a request", 16, nil, 0x08),
	late = ProtoField.bool("signage.late", "Late", 16, nil, 0x10),
	latency = ProtoField.uint32("signage.latency_us", "Latency in microseconds"),
	lost = ProtoField.uint32("signage.lost", "Records lost"),
	text = ProtoField.string("signage.text", "Meaning"),
	bytes = ProtoField.bytes("signage.bytes", "Bytes"),

	id = ProtoField.uint16("signage.id", "Display ID"),
	length = ProtoField.uint8("signage.length", "Length"),
	type = ProtoField.string("signage.type", "Type"),
	code = ProtoField.uint16("signage.code", "Code", base.HEX),
	data = ProtoField.bytes("signage.data", "Data"),
	value = ProtoField.string("signage.value", "Value"),
	key = ProtoField.uint8("signage.key", "Remote key", base.HEX),
	error = ProtoField.uint8("signage.error", "Error"),
	checksum = ProtoField.uint8("signage.checksum", "Checksum", base.HEX),
	checksum_status = ProtoField.uint8("signage.checksum.status", "Status", base.DEC,
		CHECKSUM_STATES),
	checksum_expected = ProtoField.uint8("signage.checksum.expected", "Should be", base.HEX),

	sicp_start = ProtoField.uint8("signage.sicp.start", "Start", base.HEX, SICP_STARTS),
	sicp_control = ProtoField.uint8("signage.sicp.control", "Control", base.HEX),
	sicp_status = ProtoField.uint8("signage.sicp.status", "Status", base.HEX, SICP_STATES),
	classic_group = ProtoField.uint8("signage.classic.group", "Group"),
	classic_status = ProtoField.uint8("signage.classic.status", "Status", base.HEX,
		CLASSIC_STATES),
	popai_type = ProtoField.uint8("signage.popai.type", "Type", base.DEC, POPAI_TYPES),
	popai_queried = ProtoField.uint16("signage.popai.queried", "Queried property", base.HEX),
}
signage.fields = fields

---@param name string
---@param text string
---@param group integer
---@return ProtoExpert
local function warning(name, text, group)
	return ProtoExpert.new("signage.expert." .. name, text, group, expert.severity.WARN)
end

local experts = {
	checksum = warning("checksum", "Wrong checksum", expert.group.CHECKSUM),
	rejected = warning("rejected", "Bytes that are no frame", expert.group.PROTOCOL),
	timeout = warning("timeout", "No reply", expert.group.SEQUENCE),
	lost = warning("lost", "The monitor fell behind", expert.group.SEQUENCE),
	unknown = warning("unknown", "Unknown layout", expert.group.UNDECODED),
}
signage.experts = experts

---Adds the bytes from an offset up to the trailer, if there are any.
---@param tree TreeItem
---@param field ProtoField
---@param frame Tvb
---@param from integer
---@param trailer integer
local function add_rest(tree, field, frame, from, trailer)
	local count = frame:len() - trailer - from

	if count > 0 then
		tree:add(field, frame(from, count))
	end
end

---Adds a number that is written in digits, and returns it.
---@param tree TreeItem
---@param field ProtoField
---@param digits TvbRange
---@param radix integer
---@return integer
local function add_digits(tree, field, digits, radix)
	local number = assert(tonumber(digits:string(), radix))

	tree:add(field, digits, number)
	return number
end

---Every checksum is the XOR of the bytes before it.
---@param tree TreeItem
---@param frame Tvb
---@param range TvbRange
---@param found integer
---@param wildcard? integer
local function add_checksum(tree, frame, range, found, wildcard)
	local item = tree:add(fields.checksum, range, found)
	local expected = 0

	for at = 0, range:offset() - 1 do
		expected = bit.bxor(expected, frame(at, 1):uint())
	end
	local status = found == expected and GOOD or found == wildcard and UNCHECKED or BAD

	item:add(fields.checksum_status, range, status):set_generated()
	if status == BAD then
		item:add(fields.checksum_expected, range, expected):set_generated()
		item:add_proto_expert_info(experts.checksum)
	end
end

---The end of each form of SICP: code, data and checksum. Code 00 carries a status.
---@param tree TreeItem
---@param frame Tvb
---@param at integer
---@param status ProtoField
local function add_sicp_body(tree, frame, at, status)
	local last = frame(frame:len() - 1, 1)

	tree:add(fields.code, frame(at, 1))
	add_rest(tree, fields.data, frame, at + 1, 1)
	if frame(at, 1):uint() == 0 and frame:len() > at + 2 then
		tree:add(status, frame(at + 1, 1))
	end
	add_checksum(tree, frame, last, last:uint())
end

---Each of these adds the fields of one framing, and returns the display ID if there is one.
---@alias Framing fun(tree: TreeItem, frame: Tvb): integer?

---@type Framing
local function sicp(tree, frame)
	local at = frame(0, 1):uint() == 0xa6 and 5 or 4

	tree:add(fields.sicp_start, frame(0, 1))
	tree:add(fields.id, frame(1, 1))
	tree:add(fields.length, frame(at, 1))
	tree:add(fields.sicp_control, frame(at + 1, 1))
	add_sicp_body(tree, frame, at + 2, fields.sicp_status)
	return frame(1, 1):uint()
end

---@param has_group boolean
---@return Framing
local function classic(has_group)
	return function(tree, frame)
		tree:add(fields.length, frame(0, 1))
		tree:add(fields.id, frame(1, 1))
		if has_group then
			tree:add(fields.classic_group, frame(2, 1))
		end
		add_sicp_body(tree, frame, has_group and 3 or 2, fields.classic_status)
		return frame(1, 1):uint()
	end
end

---@type Framing
local function f_frame(tree, frame)
	local id = add_digits(tree, fields.id, frame(1, 2), 16)
	local sum = frame(frame:len() - 3, 2)

	tree:add(fields.type, frame(4, 1))
	if frame(4, 1):string() == "e" then
		add_digits(tree, fields.error, frame(5, 1), 16)
	else
		add_digits(tree, fields.code, frame(5, 2), 16)
		add_rest(tree, fields.value, frame, 8, 4)
	end
	add_checksum(tree, frame, sum, assert(tonumber(sum:string(), 16)), 0xff)
	return id
end

---@param tree TreeItem
---@param frame Tvb
local function add_ascii_length(tree, frame)
	tree:add(fields.length, frame(0, 1), frame(0, 1):uint() - string.byte("0"))
end

---@type Framing
local function ascii(tree, frame)
	add_ascii_length(tree, frame)
	local id = add_digits(tree, fields.id, frame(1, 2), 10)

	tree:add(fields.type, frame(3, 1))
	if frame(3, 1):string() == "p" then
		add_digits(tree, fields.key, frame(4, 2), 16)
	elseif frame:len() > 5 then
		tree:add(fields.code, frame(4, 1))
		add_rest(tree, fields.value, frame, 5, 1)
	end
	return id
end

---@type Framing
local function ascii_noid(tree, frame)
	if frame:len() == 2 then
		tree:add(fields.type, frame(0, 1))
		return nil
	end
	add_ascii_length(tree, frame)
	if frame:len() == 4 then
		add_digits(tree, fields.key, frame(1, 2), 16)
	else
		tree:add(fields.code, frame(1, 1))
		add_rest(tree, fields.value, frame, 2, 1)
	end
	return nil
end

---@type Framing
local function popai(tree, frame)
	local is_nak = frame(3, 1):uint() == POPAI_NAK
	local at = is_nak and 5 or 6

	tree:add(fields.id, frame(1, 2))
	tree:add(fields.popai_type, frame(3, 1))
	tree:add(is_nak and fields.error or fields.code, frame(4, at - 4))
	tree:add(fields.length, frame(at, 1))
	add_rest(tree, fields.data, frame, at + 1, 1)
	if not is_nak and frame(4, 2):uint() == POPAI_QUERY and frame(at, 1):uint() >= 2 then
		tree:add(fields.popai_queried, frame(at + 1, 2))
	end
	return frame(1, 2):uint()
end

---@type Framing[]
local DISSECTORS = { sicp, f_frame, ascii, ascii_noid, popai, classic(true), classic(false) }

---@param tree TreeItem
---@param header TvbRange
local function add_header(tree, header)
	local event = header(1, 1):uint()

	tree:add(fields.event, header(1, 1))
	for at, field in ipairs({ fields.framing, fields.kind, fields.reason, fields.attempt }) do
		if header(at + 1, 1):uint() ~= 0 then
			tree:add(field, header(at + 1, 1))
		end
	end
	for _, field in ipairs({ fields.broadcast, fields.reply, fields.late }) do
		tree:add(field, header(6, 2))
	end
	if header(8, 4):uint() ~= 0 then
		tree:add(event == LOST and fields.lost or fields.latency, header(8, 4))
	end
	if experts[EVENTS[event]] then
		tree:add_proto_expert_info(experts[EVENTS[event]])
	end
end

---Rejected bytes have fields only if they are a whole frame but for its checksum.
---@param tree TreeItem
---@param header TvbRange
---@param bytes TvbRange
---@return integer?
local function add_frame(tree, header, bytes)
	local item = tree:add(fields.bytes, bytes)
	local dissect = DISSECTORS[header(2, 1):uint()]
	local reason = header(4, 1):uint()

	if not dissect or (reason ~= 0 and reason ~= REASON_CHECKSUM) then
		return nil
	end
	local fits, id = pcall(dissect, item, bytes:tvb())

	if not fits then
		item:add_proto_expert_info(experts.unknown)
		return nil
	end
	return id
end

---@param pinfo Pinfo
---@param event integer
---@param id? integer
---@param text string
local function set_columns(pinfo, event, id, text)
	local display = id and "display " .. id or "display"
	local inbound = event == RECEIVED or event == REJECTED

	pinfo.cols.src = inbound and display or "player"
	pinfo.cols.dst = inbound and "player" or display
	pinfo.cols.info = (EVENTS[event] or "unknown") .. ": " .. text
end

---@param tvb Tvb
---@param pinfo Pinfo
---@param root TreeItem
function signage.dissector(tvb, pinfo, root)
	local tree = root:add(signage, tvb())

	pinfo.cols.protocol = "Signage"
	if tvb:len() < HEADER_SIZE or tvb(0, 1):uint() ~= VERSION or
		tvb:len() < HEADER_SIZE + tvb(12, 2):uint() then
		tree:add_proto_expert_info(experts.unknown)
		return
	end
	local header = tvb(0, HEADER_SIZE)
	local text_at = HEADER_SIZE + header(12, 2):uint()
	local text, id = "", nil

	add_header(tree, header)
	if text_at < tvb:len() then
		text = tvb(text_at):string(ENC_UTF_8)
		tree:add(fields.text, tvb(text_at), text)
	end
	if text_at > HEADER_SIZE then
		id = add_frame(tree, header, tvb(HEADER_SIZE, text_at - HEADER_SIZE))
	end
	set_columns(pinfo, header(1, 1):uint(), id, text)
end
