# rustup installs cargo here, which a new shell may not have on its PATH yet.
export PATH := $(PATH):$(HOME)/.cargo/bin
TARGET := $(or $(CARGO_TARGET_DIR),target)
LIAM := $(TARGET)/release/liam
RUN := $(TARGET)/bench

.PHONY: bench build install test lint soak browser-test latex-test pandas-test cluster-test micro peers results champions toolchain

# Runs the standard suite, shows its table, and writes its report.
bench: build
	mkdir -p "$(RUN)"
	"$(LIAM)" bench -o "$(RUN)/standard.jsonl" --force
	"$(LIAM)" report "$(RUN)/standard.jsonl" -o "$(RUN)/report.html"

build: toolchain
	cargo build --release --locked

install: toolchain
	cargo install --locked --path bench-suite --target-dir "$(TARGET)"

test: toolchain
	cargo test --workspace --locked

lint: toolchain
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --package liam --test browser --test latex --test pandas --bench peers --bench census --locked -- -D warnings
	cargo clippy --package liam-engine --test soak --locked -- -D warnings
	cargo check --workspace --locked
	RUSTDOCFLAGS="-D warnings" cargo doc --package liam-engine --no-deps --locked

# All machines against each other on fresh terms, with assertions on: make soak MINUTES=10 [SEED=n]
soak: toolchain
	cargo test --package liam-engine --test soak --profile soak --locked -- $(or $(MINUTES),1) $(SEED)

# Needs Chromium, on the PATH or in CHROMIUM.
browser-test: toolchain
	cargo test --package liam --test browser --locked

# Needs pdflatex, booktabs and pgfplots.
latex-test: toolchain
	cargo test --package liam --test latex --locked

# Needs pandas and matplotlib, for python3 or for PYTHON.
pandas-test: toolchain
	cargo test --package liam --test pandas --locked

# Needs root and Slurm's daemons.
cluster-test: build
	bash bench-suite/tests/cluster.sh "$(LIAM)"

micro: toolchain
	cargo bench --package liam --bench machines --bench batches --locked

# make peers UNI_CPP=path UNI_C=path BLAM=path, with any of the three; PROGRAMS=folder adds your own
peers: toolchain
ifneq ($(UNI_CPP)$(UNI_C)$(if $(BLAM),,none),)
	UNI_CPP="$(abspath $(UNI_CPP))" UNI_C="$(abspath $(UNI_C))" PROGRAMS="$(abspath $(PROGRAMS))" cargo bench --package liam --bench peers --locked
endif
ifneq ($(BLAM),)
	BLAM="$(abspath $(BLAM))" cargo bench --package liam --bench census --locked
endif

# Rewrites the reference run and the pictures of the README and the docs. One job, so that no run disturbs another's time.
results: build
	rm -rf "$(RUN)/reference"
	mkdir -p "$(RUN)/reference" results
	"$(LIAM)" bench --jobs 1 -o "$(RUN)/reference/standard.jsonl"
	cp "$(RUN)/reference/standard.jsonl" results/
	"$(LIAM)" report results/standard.jsonl -o results/report.html --plots "$(RUN)/reference/plots"
	"$(LIAM)" report results/standard.jsonl -o results/report.md --brief
	cp "$(RUN)/reference/plots/verdicts.svg" results/
	sed -n '/^-- double.lam/,/^main/p' README.md > "$(RUN)/double.lam"
	"$(LIAM)" study "$(RUN)/double.lam" -o "$(RUN)/reference/double"
	cp "$(RUN)/reference/double/figures/variants-double-lam-main-bits.svg" results/double.svg
	"$(LIAM)" study corpora/turing/brackets.tm --tape '({n}){n}' -o "$(RUN)/reference/brackets"
	cp "$(RUN)/reference/brackets/figures/family-brackets-tm-bits.svg" results/turing.svg

# Rewrites results/champions.md, and beside it the summaries with the exact counts.
SEARCH := search --bits 4..38 --depth 0
define champion
	printf '\n## %s\n\n```sh\nliam %s\n```\n\n' "$(3)" "$(SEARCH) --by $(2)" >> "$(RUN)/champions.md"
	"$(LIAM)" $(SEARCH) --by $(2) --jobs 1 -o "$(RUN)/champions/$(1).jsonl" --force --markdown >> "$(RUN)/champions.md"
endef
champions: build
	mkdir -p "$(RUN)/champions" results/champions
	printf '# Champions\n\n%s\n%s\n' 'Every closed term of each size, run to its weak head normal form. `make champions` writes this page, and' \
		'[champions/](champions) has the exact counts. [Search](../docs/search.md) explains the columns.' > "$(RUN)/champions.md"
	$(call champion,time,iam.steps,Time: the most steps of the IAM)
	$(call champion,space,iam.cells,Space: the most cells of the IAM)
	$(call champion,time-lost,iam.steps/kam.steps,Where the IAM loses most time to the KAM)
	$(call champion,space-lost,iam.cells/kam.cells,Where the IAM loses most space to the KAM)
	$(call champion,space-saved,kam.cells/iam.cells,Where the IAM saves most space)
	cp "$(RUN)"/champions/*.jsonl results/champions/
	cp "$(RUN)/champions.md" results/

toolchain:
	@command -v cargo > /dev/null || { echo "liam needs Rust 1.95 or later: install it with rustup, from rustup.rs" >&2; exit 2; }
	@command -v cc > /dev/null || { echo "liam needs a C compiler, such as Debian's build-essential" >&2; exit 2; }
