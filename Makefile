# Thin calls of kiln and cargo. A `##` comment after a target is its line in `make help`.

BOARD ?= hb6502
# A board that the usual modules do not fit has a load file of its own.
LOAD ?= $(firstword $(wildcard images/$(BOARD).fs) images/hw.fs)
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
# More arguments for `kiln build`, such as FLAGS='game.fs --entry play'.
FLAGS ?=
# More arguments for `kiln flash`, such as FLASH='--dry-run'.
FLASH ?=
# More arguments for `kiln debug`. Only the command line sets it, since many environments have a DEBUG.
DEBUG =

# The cargo profile of the kiln that builds and runs images. `dev` is what the tests compile anyway.
PROFILE ?= release

# Some tests mostly wait, so one more runs than there are cores.
export RUST_TEST_THREADS ?= $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)

SECONDS ?= 300
# The folders that each target of the fuzzer starts from.
SEEDS_assembler := tests/asm kernel/drivers
SEEDS_board := kernel/boards tests/boards
SEEDS_port := $(SEEDS_board)
SEEDS_object := tests/fixtures
SEEDS_symbols := tests/fixtures
SEEDS_labels := tests/fuzz/labels
SEEDS_debugger := tests/fuzz/scripts
SEEDS_forth := tests/forth tests/cases benches/more
SEEDS_words := tests/cases
SEEDS_build := tests/cases benches/more

KILN := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)/kiln
# `--system .` reads the kernel and the Forth from this checkout, so editing them needs no cargo.
BUILD := $(KILN) build --system . --bare

.PHONY: help hw flash emu run debug test test-all bless bench crosscheck conformance vice corpus fuzz glossary \
	images/forth-hw.bin images/forth-emu.bin

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

hw: images/forth-hw.bin ## Build images/forth-hw.bin from images/hw.fs, for BOARD (hb6502)

flash: images/forth-hw.bin ## Build that image, and write it into the board's chip with minipro
	$(KILN) flash $< --board $(BOARD) $(FLASH)

emu: images/forth-emu.bin ## Build images/forth-emu.bin from images/emu.fs, and run it in the simulator
	$(KILN) run $<

run: emu ## The same as emu

debug: images/forth-emu.bin ## Build that image, and step through it in the debugger; DEBUG='-b word' adds options
	$(KILN) debug $< $(DEBUG)

test: ## Run the tests, which need only Rust; ONLY=text picks some by name
	$(CARGO) test --no-fail-fast -- $(ONLY)

test-all: ## The same with every configuration and every case, which takes nearly twice as long
	KILN_ALL=1 $(CARGO) test --no-fail-fast -- $(ONLY)

bless: ## Run the tests, and accept what they give as the new snapshots and transcripts
	INSTA_UPDATE=always $(CARGO) test --no-fail-fast -- $(ONLY)

bench: ## Measure speed and size, beside other systems
	$(CARGO) bench --bench figures

crosscheck: ## Hold Kiln against ca65, py65, gforth's tests, srec_cat, readelf, picocom, tmux, Neovim, mtools, fsck.fat, atari800 and zinc64 with Open ROMs, which must be installed
	$(CARGO) test --no-fail-fast --tests -- --ignored crosscheck

conformance: ## Run the public Forth 2012 test suite in the folder SUITE
	$(if $(SUITE),,$(error name a copy of gerryjackson/forth2012-test-suite: make conformance SUITE=folder))
	SUITE='$(SUITE)' $(CARGO) test --test integration -- --ignored --nocapture conformance

vice: ## Run the C64's tests on the command VICE, an x64sc that has Commodore's ROMs
	$(if $(VICE),,$(error name the emulator, with any options: make vice VICE='x64sc -directory roms'))
	VICE='$(VICE)' $(CARGO) test --test integration -- --ignored c64::on_vice

corpus: ## Build and run each Forth program in the folder DIR at every level, and beside gforth
	$(if $(DIR),,$(error name a folder of Forth programs: make corpus DIR=folder))
	DIR='$(DIR)' $(CARGO) test --test integration -- --ignored --nocapture corpus::outside_programs

fuzz: ## Fuzz one reader, TARGET, for SECONDS (300); this needs cargo-fuzz
	$(if $(SEEDS_$(TARGET)),,$(error name a target of metacompiler/fuzz.rs: make fuzz TARGET=assembler))
	@mkdir -p $(CARGO_TARGET_DIR)/fuzz/corpus/$(TARGET)
	KILN_FUZZ=$(TARGET) $(CARGO) fuzz run --fuzz-dir tests/fuzz --target-dir $(CARGO_TARGET_DIR)/fuzz \
		--sanitizer none readers $(CARGO_TARGET_DIR)/fuzz/corpus/$(TARGET) $(SEEDS_$(TARGET)) -- \
		-max_total_time=$(SECONDS) -timeout=30 -artifact_prefix=$(CARGO_TARGET_DIR)/fuzz/$(TARGET)-

glossary: ## Write docs/glossary.md from the comments in the source
	INSTA_UPDATE=always $(CARGO) test --lib -- glossary

# An image is always built afresh: only Kiln knows which files it includes, and it is quick.
images/forth-hw.bin: $(KILN)
	$(BUILD) --board $(BOARD) $(LOAD) --emit elf $(FLAGS) -o $@

images/forth-emu.bin: $(KILN)
	$(BUILD) images/emu.fs --emit elf $(FLAGS) -o $@

$(KILN): Cargo.toml Cargo.lock build.rs $(shell find metacompiler kernel/boards -name '*.rs' -o -name '*.toml')
	$(CARGO) build --profile $(PROFILE)
	@touch $@
