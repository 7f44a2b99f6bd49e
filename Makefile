# make            build the tools into build/bin
# make test       run the tests; they need Bats. So does make check
# make install    also uninstall; both honour PREFIX (or prefix) and DESTDIR
# make dist       a source tarball, in build/
# make bench      see tests/bench/run
# make fuzz       run libFuzzer on every reader for FUZZ_SECONDS; needs clang
# make coverage   run the tests, and list the lines that they never run; needs gcc
# make lint       run the linters; .ci/run installs them
#
# CC, CFLAGS, CPPFLAGS and LDFLAGS are honoured. BUILD names another build folder, SANITIZE a list
# for -fsanitize, and PORTABLE=1 leaves out everything beyond C11 and POSIX. JOBS files are compiled
# or tested at a time; by default one for each CPU. V=1 shows each command in full.

VERSION := $(shell sed -n 's/^.define VERSION "\(.*\)"/\1/p' lib/cli/cli.c)
prefix ?= /usr/local
PREFIX ?= $(prefix)
FUZZ_SECONDS ?= 300
BUILD ?= build
STRICT_BUILD ?= $(BUILD)/lint-gcc
CFLAGS ?= -O2
BATS ?= bats
TESTS ?= $(sort $(wildcard tests/*.bats))
JOBS ?= $(shell nproc 2> /dev/null || getconf _NPROCESSORS_ONLN 2> /dev/null || echo 1)

# A -j on the command line wins. With clean among the goals, their order matters.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings
BASE_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -D_NETBSD_SOURCE -D_FILE_OFFSET_BITS=64 -Ilib -pthread
# These follow the user's flags: exactness needs every operation rounded as it is written.
# Nothing reads errno or the exception flags after arithmetic, so choices can become vector code.
EXACT_FLAGS := -fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math
VARIANT_FLAGS := $(if $(PORTABLE),-DQUADREL_PORTABLE) \
	$(if $(SANITIZE),-g1 -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -DQUADREL_PLAIN_MALLOC) \
	$(if $(SANITIZE)$(TINY),-DQUADREL_CHECKED) $(if $(TINY),-O1 -DQUADREL_TINY)
# A tool gets only the functions that it can reach.
SECTION_FLAGS := -ffunction-sections -fdata-sections
DROP_UNUSED := $(if $(filter Darwin,$(shell uname)),-Xlinker -dead_strip,-Xlinker --gc-sections)
ICONV := $(if $(filter Darwin,$(shell uname)),-liconv)
COMPILE = $(CC) $(BASE_FLAGS) $(WARNINGS) $(SECTION_FLAGS) $(CPPFLAGS) $(CFLAGS) $(EXACT_FLAGS) $(VARIANT_FLAGS)
LINK = $(call SAY,LD,$@)$(CC) -pthread $(CFLAGS) $(EXACT_FLAGS) $(VARIANT_FLAGS) $(DROP_UNUSED) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lm $(ICONV)

# A short line for each file, unless make itself is silent.
SAY = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '$1 $2' && ))

LIB_SOURCES := $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TOOL_SOURCES := $(sort $(wildcard cmd/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*/*.c))
HEADERS := $(wildcard lib/*/*.h lib/*/*/*.h tests/*/*.h)
SCRIPTS := .ci/run cmd/completion.bash $(wildcard tests/*.bats tests/*.bash tests/bench/run tests/tools/* examples/*.sh)

TOOLS := $(TOOL_SOURCES:cmd/%.c=%)
LIBRARY := $(BUILD)/libquadrel.a
PROPERTY_TESTS := $(patsubst tests/property/%.c,$(BUILD)/tests/%,$(wildcard tests/property/test_*.c))

.PHONY: all properties tiny test check install uninstall dist bench fuzz coverage lint clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS:%=$(BUILD)/bin/%)

# Objects are rebuilt when the compiler or its flags change.
$(BUILD)/flags: FORCE
	@[ -n "$$(ls -A $(@D) 2> /dev/null)" ] || { mkdir -p $(@D) && touch $(@D)/.quadrel-build; }
	@flags='$(subst ','\'',$(COMPILE) $(LDFLAGS))'; [ "$$flags" = "$$(cat $@ 2> /dev/null)" ] || printf '%s\n' "$$flags" > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
	@rm -f $@
	$(call SAY,AR,$@)$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/tests/test_%: $(BUILD)/obj/tests/property/test_%.o $(BUILD)/obj/tests/property/support.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

# An object before the library takes the place of the library's own pages.o.
$(BUILD)/faulty/%: $(BUILD)/obj/cmd/%.o $(BUILD)/obj/tests/faults/failing_pages.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/peers/simulated-%: $(BUILD)/obj/cmd/%.o $(BUILD)/obj/tests/bench/simulated_pool.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

EXERCISE := $(addprefix $(BUILD)/obj/tests/fuzz/,exercise.o tracked_pages.o) $(LIBRARY)

$(BUILD)/tests/damage: $(BUILD)/obj/tests/fuzz/damage.o $(EXERCISE)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/fuzzer: $(EXERCISE)
	$(LINK) -fsanitize=fuzzer

properties: $(PROPERTY_TESTS)

tiny: $(BUILD)/flags
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/tiny TINY=1 all properties

# Only three files of tests need more than the tools.
test: all $(if $(filter %properties.bats,$(TESTS)),properties tiny) $(if $(filter %cli.bats,$(TESTS)),$(BUILD)/tests/test_cpus) \
	$(if $(filter %faults.bats,$(TESTS)),$(BUILD)/tests/damage $(TOOLS:%=$(BUILD)/faulty/%))
	@QUADREL_BUILD='$(abspath $(BUILD))' QUADREL_SANITIZE='$(SANITIZE)' tests/tools/run '$(BATS)' $(JOBS) $(TESTS)

check: test

$(BUILD)/peers/ptsnear-descent: $(BUILD)/obj/cmd/ptsnear.o $(BUILD)/obj/tests/bench/descent.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

# A peer is built only where its header is installed.
PEER_HEADER_cgal := CGAL/version.h
PEER_LIBS_cgal := -lgmp -lmpfr
PEER_HEADER_geos := geos_c.h
PEER_LIBS_geos := -lgeos_c
PEER_HEADER_nanoflann := nanoflann.hpp

$(BUILD)/peers/%-peer: tests/bench/%_peer.cpp tests/bench/peer_text.hpp
	@mkdir -p $(@D)
	if echo '#include <$(PEER_HEADER_$*)>' | $(CXX) -E -x c++ - > /dev/null 2>&1; then \
		$(CXX) -std=c++17 -O3 -DNDEBUG -pthread -o $@ $< $(PEER_LIBS_$*); fi

SIMULATED := $(addprefix simulated-,pts2dt dt2ct ct2cq cq2qt qt2wspd wspd2emst emst2dt dt2emst qt2knn)

bench: all $(addprefix $(BUILD)/peers/,ptsnear-descent cgal-peer geos-peer nanoflann-peer $(SIMULATED))
	PATH='$(abspath $(BUILD))/bin:$(abspath $(BUILD))/peers':"$$PATH" tests/bench/run

fuzz:
	$(MAKE) CC=clang CFLAGS=-O1 SANITIZE=fuzzer-no-link,address,undefined BUILD=$(BUILD)/fuzz $(BUILD)/fuzz/fuzzer
	@mkdir -p $(BUILD)/fuzz/corpus
	cat $(addprefix tests/shapefiles/parcels.,shp shx dbf) > $(BUILD)/fuzz/corpus/shapefile
	$(BUILD)/fuzz/fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=$(BUILD)/fuzz/ \
		$(BUILD)/fuzz/corpus tests/saved tests/points tests/shapes tests/grid tests/fuzz/regressions

# The tools leave by _Exit, which would drop the counts.
coverage:
	rm -rf $(BUILD)/coverage
	$(MAKE) CC=gcc CFLAGS='-O1 --coverage -fprofile-update=atomic' CPPFLAGS=-D_Exit=exit BUILD=$(BUILD)/coverage test
	tests/tools/coverage $(BUILD)/coverage

BIN = $(DESTDIR)$(PREFIX)/bin
MAN = $(DESTDIR)$(PREFIX)/share/man
DOC = $(DESTDIR)$(PREFIX)/share/doc/quadrel
COMPLETIONS = $(DESTDIR)$(PREFIX)/share/bash-completion/completions

install: all
	install -d "$(BIN)" "$(MAN)/man1" "$(MAN)/man7" "$(DOC)/formats" "$(COMPLETIONS)"
	install -m 755 $(TOOLS:%=$(BUILD)/bin/%) "$(BIN)"
	install -m 644 man/*.1 "$(MAN)/man1"
	install -m 644 man/*.7 "$(MAN)/man7"
	install -m 644 formats/*.md "$(DOC)/formats"
	{ cat cmd/completion.bash; echo 'complete -o default -F _quadrel $(TOOLS)'; } > $(BUILD)/completion
	for tool in $(TOOLS); do install -m 644 $(BUILD)/completion "$(COMPLETIONS)/$$tool" || exit; done

uninstall:
	for tool in $(TOOLS); do rm -f "$(BIN)/$$tool" "$(MAN)/man1/$$tool.1" "$(COMPLETIONS)/$$tool"; done
	for page in $(notdir $(wildcard man/*.7)); do rm -f "$(MAN)/man7/$$page"; done
	for page in formats/*.md; do rm -f "$(DOC)/$$page"; done
	rmdir "$(DOC)/formats" "$(DOC)" 2> /dev/null || true

dist:
	rm -rf $(BUILD)/quadrel-$(VERSION)
	mkdir -p $(BUILD)/quadrel-$(VERSION)
	cp -R Makefile README.md cmd lib formats tests examples man .ci .clang-format .clang-tidy \
		.shellcheckrc $(BUILD)/quadrel-$(VERSION)
	cd $(BUILD) && tar -czf quadrel-$(VERSION).tar.gz quadrel-$(VERSION) && rm -r quadrel-$(VERSION)

lint:
	clang-format --dry-run --Werror $(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES) $(HEADERS) tests/bench/*.[ch]pp
	$(MAKE) -s CC=gcc CFLAGS='-O2 -Werror' BUILD=$(STRICT_BUILD) all
	clang -fsyntax-only -Werror $(BASE_FLAGS) $(WARNINGS) $(LIB_SOURCES) $(TOOL_SOURCES)
	printf '#include "%s"\n' $(filter lib/%,$(HEADERS)) | clang -fsyntax-only -Werror $(BASE_FLAGS) -x c -
	tests/tools/layers
	tests/tools/readers
	tests/tools/widths $(STRICT_BUILD)
	printf '%s\n' $(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES) | \
		xargs -P 2 -I {} clang-tidy --quiet {} -- $(BASE_FLAGS)
	shellcheck -x $(SCRIPTS)
	mandoc -T lint -W warning man/*

# BUILD may name a folder that was there before, and has other things in it.
clean:
	@[ '$(BUILD)' = build ] || [ ! -e '$(BUILD)' ] || [ -e '$(BUILD)/.quadrel-build' ] || \
		{ echo '$(BUILD) was not made by this Makefile, so it stays' >&2; exit 1; }
	rm -rf '$(BUILD)'

-include $(patsubst %.c,$(BUILD)/obj/%.d,$(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES))
