# SPDX-License-Identifier: GPL-2.0-only OR MIT

BENCH_GUEST_OBJECTS := $(call objects,$(wildcard tests/bench/guest/*.c))
BENCH_PARSER_OBJECT := $(call objects,tests/bench/parser.c)
BENCH_LOOP := $(B)/tests/bench/get-loop
BENCH_PROGRAMS := $(B)/tests/bench/bench-guest $(B)/tests/bench/bench-parser $(BENCH_LOOP)

LINT_TARGETS += $(BENCH_PROGRAMS)

$(BENCH_GUEST_OBJECTS) $(BENCH_PARSER_OBJECT): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote kernel

$(B)/tests/bench/bench-guest: $(BENCH_GUEST_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)
$(B)/tests/bench/bench-parser: $(BENCH_PARSER_OBJECT) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)
$(BENCH_LOOP): LIBS = $(LIB_LIBS)
$(BENCH_LOOP): $(call objects,tests/bench/get-loop.c) $(LIB_STATIC)
	$(link)

.PHONY: bench bench-ports bench-python bench-share

bench:
	@$(MAKE) --no-print-directory bench-ports
	@$(MAKE) --no-print-directory bench-fleet

bench-ports bench-python bench-share:
	$(call need_packages,$(BUILD_PACKAGES) $(GUEST_PACKAGES) python3 python3-serial time git \
		libinih-dev)
	$(if $(filter bench-ports,$@),@tests/release/build $(RELEASE_COMMIT) $(RELEASE) $(RELEASE_KERNEL) >&2)
	@$(MAKE) $(SUBMAKE) userspace $(BENCH_PROGRAMS) >&2
	@B=$(abspath $(B)) PYTHONPATH=$(B)/python:tests/python /usr/bin/python3 -B \
		tests/bench/ports.py $(@:bench-%=%)
