# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Lists what is wrong with an array of {topic, config}, by the pages of Home
# Assistant's MQTT integration and of each of its platforms.

def common: ["name", "unique_id", "device", "origin", "availability", "availability_mode",
	"entity_category", "enabled_by_default"];

def platforms: {
	binary_sensor: {needs: ["state_topic"], may: ["payload_on", "payload_off", "device_class"]},
	button: {needs: ["command_topic"], may: ["payload_press"]},
	event: {needs: ["state_topic", "event_types"], may: ["value_template"]},
	number: {needs: ["command_topic"],
		may: ["state_topic", "min", "max", "step", "unit_of_measurement", "value_template"]},
	select: {needs: ["command_topic", "options"], may: ["state_topic", "value_template"]},
	sensor: {needs: ["state_topic"], may: ["unit_of_measurement", "device_class", "state_class",
		"value_template", "json_attributes_topic"]},
	switch: {needs: ["command_topic"],
		may: ["state_topic", "payload_on", "payload_off", "value_template"]},
	text: {needs: ["command_topic"], may: ["state_topic"]}
};

def units: {temperature: "°C", duration: "h", illuminance: "lx"};

def rule(holds; text): if holds then empty else text end;

def faults:
	(.topic | split("/")[1]) as $component | platforms[$component] as $platform |
	rule(.topic | test("^homeassistant/[a-z_]+(/[a-zA-Z0-9_-]+){2}/config$"); "bad topic"),
	rule($platform; "unknown platform"),
	(.config |
		(($platform.needs - keys)[] | "lacks \(.)"),
		((keys - common - $platform.needs - $platform.may)[] | "unknown key \(.)"),
		rule(.unique_id and .device.identifiers and .origin.name; "no identity"),
		rule(.availability | all(.topic); "availability without a topic"),
		rule($component != "sensor" or .entity_category != "config"; "a sensor as config"),
		rule($component != "number" or (.min < .max and .step >= 1); "bad range"),
		rule(.device_class == null or units[.device_class] == .unit_of_measurement;
			"wrong unit"));

(.[] | "\(.topic): \(faults)"),
(group_by(.config.unique_id)[] | rule(length == 1; "\(.[0].config.unique_id) is not unique")),
(group_by(.topic)[] | rule(length == 1; "\(.[0].topic) is used twice"))
