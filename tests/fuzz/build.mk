# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make fuzz and fuzz-short. See Documentation/fuzzing.rst.

FUZZERS ?= $(patsubst tests/fuzz/fuzz-%.c,%,$(sort $(wildcard tests/fuzz/fuzz-*.c)))
FUZZ_SECONDS ?= 600
FUZZ_PACKAGES := clang libclang-rt-dev llvm

FUZZ_OBJECTS := $(call objects,$(wildcard tests/fuzz/*.c))
LINT_TARGETS += $(FUZZ_OBJECTS)

$(FUZZ_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote kernel \
	-iquote tools/signagectl

# Tracing each comparison in these loops costs most of the speed, and guides nothing.
$(FUZZ_OBJECTS) $(call objects,kernel/core/sched.c lib/model/model.c lib/util/name.c \
	lib/util/number.c lib/model/check/sharing.c lib/model/check/words.c): \
	LOCAL_CFLAGS += $(if $(findstring fuzzer,$(SANITIZE)),-fno-sanitize-coverage=trace-cmp)

# The rules for the programs work in the sub-make of fuzz-programs, which has clang.
fuzz_wrap = $(foreach s,$(1),-Wl,--wrap=$(s))

$(B)/fuzz-words $(B)/fuzz-files: $(CAPTURE_OBJECTS)
$(B)/fuzz-bus: $(call objects,tests/fuzz/referee.c)
$(B)/fuzz-words: $(call objects,tests/fuzz/words-ctl.c \
	$(addprefix tools/signagectl/,options.c target.c words.c))
$(B)/fuzz-files: FUZZ_LIBS = $(call fuzz_wrap,fstat64 stat64 sgn_file_load)
$(B)/fuzz-files: $(call objects,tools/signage-mqtt/config.c)
$(B)/fuzz-commands: FUZZ_LIBS = $(call fuzz_wrap,log_line parse_ids) $(call pkg_libs,json-c)
$(B)/fuzz-commands: $(call objects,$(wildcard tests/fuzz/commands-*.c) \
	$(addprefix tools/signage-mqtt/,config.c targets.c request.c) \
	$(filter-out %/main.c,$(wildcard tools/signage-sim/*.c)))
$(B)/fuzz-models: FUZZ_LIBS = $(call fuzz_wrap,log_line parse_ids sgn_file_load)
$(B)/fuzz-models: $(call objects,tests/fuzz/commands-sim.c tests/fuzz/models-mutator.c \
	$(filter-out %/main.c,$(wildcard tools/signage-sim/*.c)))

$(B)/fuzz-%: LIBS = -fsanitize=fuzzer $(call fuzz_wrap,read sgn_model_locate) $(FUZZ_LIBS) $(LIB_LIBS)
$(B)/fuzz-%: $(call objects,tests/fuzz/fuzz-%.c tests/fuzz/fuzz.c) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

$(B)/seeds: tests/fuzz/make-seeds tests/unit/named-vectors.tsv $(wildcard tests/vectors/* \
	tests/cli/fixtures/* tests/unit/test-model-*.c tools/*/*.ini lib/model/builtin/*)
	$(Q)rm -rf $@ $@.part && $< $@.part && mv $@.part $@

.PHONY: fuzz fuzz-short fuzz-programs

fuzz-programs:
	$(call need_packages,$(BUILD_PACKAGES) $(FUZZ_PACKAGES))
	+@$(MAKE) $(SUBMAKE) B=$(B)/fuzz CC=clang CFLAGS='-O1 -g' WITH_MQTT=1 WITH_SIM=1 \
		SANITIZE='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
		$(B)/fuzz/seeds $(FUZZERS:%=$(B)/fuzz/fuzz-%)

fuzz: fuzz-programs
	@tests/fuzz/run $(B)/fuzz $(FUZZ_SECONDS) $(FUZZERS) | V=1 tests/scripts/tap-judge

fuzz-short: fuzz-programs
	@tests/fuzz/run $(B)/fuzz short $(FUZZERS) | $(TAP_JUDGE)
