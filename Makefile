# make          build the tools into build/bin
# make test     run the tests; they need Bats
# make lint     run the linters; .ci/run installs them
#
# BUILD names another build folder, SANITIZE a list for -fsanitize, and PORTABLE=1 leaves out
# everything beyond C11 and POSIX.

BUILD ?= build
CFLAGS ?= -O2
BATS ?= bats
TESTS ?= tests

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings
BASE_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Ilib -pthread
# These follow the user's flags: exactness needs every operation rounded as it is written.
EXACT_FLAGS := -fno-fast-math -ffp-contract=off -fno-math-errno
VARIANT_FLAGS := $(if $(PORTABLE),-DQUADREL_PORTABLE) \
	$(if $(SANITIZE),-g -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -DQUADREL_PLAIN_MALLOC)
COMPILE = $(CC) $(BASE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(EXACT_FLAGS) $(VARIANT_FLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(EXACT_FLAGS) $(VARIANT_FLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lm

LIB_SOURCES := $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TOOL_SOURCES := $(sort $(wildcard cmd/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*/*.c))
HEADERS := $(wildcard lib/*/*.h lib/*/*/*.h tests/*/*.h)
SCRIPTS := .ci/run $(wildcard tests/*.bats tests/*.bash tests/bench/run examples/*.sh)

TOOLS := $(TOOL_SOURCES:cmd/%.c=%)
LIBRARY := $(BUILD)/libquadrel.a
PROPERTY_TESTS := $(patsubst tests/property/%.c,$(BUILD)/tests/%,$(wildcard tests/property/test_*.c))

.PHONY: all test lint clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS:%=$(BUILD)/bin/%)

# Objects are rebuilt when the compiler or its flags change.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(subst ','\'',$(COMPILE) $(LDFLAGS))' > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/tests/test_%: $(BUILD)/obj/tests/property/test_%.o $(BUILD)/obj/tests/property/support.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

test: all $(PROPERTY_TESTS)
	QUADREL_BUILD='$(abspath $(BUILD))' QUADREL_SANITIZE='$(SANITIZE)' $(BATS) $(TESTS)

lint:
	clang-format --dry-run --Werror $(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES) $(HEADERS)
	$(MAKE) -s CC=gcc CFLAGS='-O2 -Werror' BUILD=$(BUILD)/lint-gcc all
	$(MAKE) -s CC=clang CFLAGS='-O0 -Werror' BUILD=$(BUILD)/lint-clang all
	printf '%s\n' $(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES) | \
		xargs -P 2 -I {} clang-tidy --quiet {} -- $(BASE_FLAGS)
	shellcheck -x $(SCRIPTS)
	mandoc -T lint -W warning man/*

clean:
	rm -rf $(BUILD)

-include $(patsubst %.c,$(BUILD)/obj/%.d,$(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES))
