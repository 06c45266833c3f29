# `make help` lists the targets. Set any variable below on the command line: make coeffs KMAX=100

GO         ?= go
PYTHON     ?= python3
SAGE       ?= sage
DB         ?= artifacts/coeffs.db
MANIFEST   ?= artifacts/manifest.tsv
KMIN       ?=
KMAX       ?=
GENFLAGS   ?=
BENCHFLAGS ?=
PREFIX     ?= /usr/local
DESTDIR    ?=
DIST       ?= dist
PROFILE    ?= release
SHARDS     ?= 4
ARRAY      ?=
SBATCHFLAGS ?=
SLURM_DIR  ?= artifacts/slurm

# Not every shell expands the ~ of PREFIX=~/.local, and the recipes quote it.
home = $(if $(filter ~/%,$(firstword $1)),$(HOME)$(patsubst ~%,%,$1),$1)
override PREFIX := $(call home,$(PREFIX))
override DB     := $(call home,$(DB))

ifndef VERSION
VERSION := $(shell scripts/version.sh)
endif
# scripts/build.sh reads these, and TAGS and STATIC if they are set.
export GO VERSION

TOOLS    = $(or $(shell $(GO) env GOBIN),$(shell $(GO) env GOPATH)/bin)
NEON_PACKAGES = ./internal/num/residue ./internal/num/ntt ./internal/method/brackets ./internal/forms
# Emulated, this test takes minutes.
SLOW_EMULATED = TestClosedFormGivesTheKnownValues
# Long lists of values, which `make test` checks. They start no goroutine that the other tests do not.
SLOW_RACED    = $(SLOW_EMULATED)|TestDocumentedExamples|TestTheReleasedCommands|TestGP|TestTheKnownOrbits|TestAgreesWithBernoulliNumbers|TestSeveralRounds|Vectors$$
KMAXFLAG = $(if $(KMAX),--kmax '$(KMAX)')
KSUFFIX  = $(if $(KMAX),-k$(KMAX))
ARCHIVE  = quadl-$(VERSION)-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)
# `sage -python` is gone from new versions of Sage, but `sage -c` is in all.
SAGE_PYTHON = '$(shell $(SAGE) -c 'import sys; print(sys.executable)')'

.NOTPARALLEL:
.PHONY: $(shell awk -F : '/^[a-z][a-z0-9-]*:/ { print $$1 }' Makefile)

build: ## build bin/query and bin/gencoeffs
	scripts/build.sh bin query gencoeffs

test: ## run the Go tests, which need only Go and a C compiler
	$(GO) test ./...

test-python: build ## test the Python package, its wheel and its docs (needs pytest, NumPy and pandas) [PYTHON=]
	$(PYTHON) -m pytest --ignore-glob '*/test_sage*'

test-gp: build ## test gp/quadl.gp
	for script in released test; do QUADL_QUERY=bin/query gp -f -q -D parisizemax=1G -D recover=0 gp/$$script.gp </dev/null || exit; done

test-sage: build ## test quadl.sage, the wheel in Sage and the Sage docs (needs pytest in Sage) [SAGE=]
	$(SAGE_PYTHON) -m pytest python/tests/test_sage*.py

lint: tools ## lint the Go code, the scripts (needs shellcheck) and the workflows
	'$(TOOLS)/golangci-lint' run ./...
	shellcheck scripts/*.sh .ci/run
	'$(TOOLS)/actionlint' .github/workflows/*.yml

lint-python: ## run flake8 on all the Python, and mypy on its source [PYTHON=]
	$(PYTHON) -m flake8 python
	$(PYTHON) -m mypy

tools: ## install golangci-lint and actionlint, if they are missing
	test -x '$(TOOLS)/golangci-lint' || $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
	test -x '$(TOOLS)/actionlint' || $(GO) install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12

race: ## run the short tests under the race detector, but for the slowest
	$(GO) test -race -short -skip '$(SLOW_RACED)' ./...

purego: ## run the short tests without assembly, and compile for arm64, macOS and Windows
	$(GO) test -tags purego -short ./...
	CGO_ENABLED=0 $(GO) test -run WithoutCgo ./internal/generate
	for system in linux/arm64 darwin/arm64 windows/amd64; do GOOS=$${system%/*} GOARCH=$${system#*/} CGO_ENABLED=0 $(GO) build ./... || exit; done

emulate: build ## on x86-64 Linux, test the NEON kernel and older processors (needs qemu-user)
	GOARCH=arm64 CGO_ENABLED=0 $(GO) test -short -skip '$(SLOW_EMULATED)' -exec qemu-aarch64 $(NEON_PACKAGES)
	scripts/emulate.sh

generate: ## generate the assembly again
	$(GO) generate ./...

check-generated: ## fail if generating the assembly changes a file
	GO='$(GO)' scripts/check-generated.sh

proofs: ## check the finite steps of the proofs in PARI/GP
	gp -f -q docs/internals/proofs.gp </dev/null

coeffs: build ## build or resume the release database [KMAX= DB= GENFLAGS=]
	bin/gencoeffs --out '$(DB)' --profile release $(KMAXFLAG) $(GENFLAGS)

coeffs-full: build ## add every other system; see `bin/gencoeffs plan --profile full` first [KMAX=]
	bin/gencoeffs --out '$(DB)' --profile full $(KMAXFLAG) $(GENFLAGS)

verify: build ## check the database, and its hashes against the manifest [KMAX= DB=]
	bin/gencoeffs verify '$(DB)' $(KMAXFLAG) $(if $(MANIFEST),--manifest '$(MANIFEST)')

manifest: build ## solve the systems that the manifest lacks, and add their hashes [KMIN= KMAX= GENFLAGS=]
	bin/gencoeffs record '$(MANIFEST)' $(if $(KMIN),--kmin '$(KMIN)') $(KMAXFLAG) $(GENFLAGS)

sample: build ## solve a few large listed systems again, others each day, and compare their hashes [GENFLAGS=]
	bin/gencoeffs sample '$(MANIFEST)' $(GENFLAGS)

bench: build ## compare with PARI/GP [BENCHFLAGS=]
	PYTHON='$(PYTHON)' $(GO) run ./cmd/bench $(BENCHFLAGS)

bench-quick: ## the same, without the cells where PARI is slowest
	$(MAKE) bench BENCHFLAGS='-quick $(BENCHFLAGS)'

wheel: ## write the Python wheel, with query and no database, into dist/
	$(PYTHON) python/backend/quadl_build.py '$(DIST)'

dist-commands: build ## pack the commands and the docs into dist/
	scripts/dist.sh '$(DIST)' commands '$(ARCHIVE)-commands'

dist-libc: ## write the source of the glibc that is linked in into dist/ (needs apt, with deb-src)
	scripts/dist.sh '$(DIST)' libc '$(ARCHIVE)-glibc-source'

dist-db: coeffs ## write the verified release database, alone, into dist/ [KMAX=]
	scripts/dist.sh '$(DIST)' database 'coeffs$(KSUFFIX).db' '$(DB)' '$(MANIFEST)' $(KMAXFLAG)

dist: coeffs ## pack the commands, the release database and the docs into dist/ [KMAX=]
	scripts/dist.sh '$(DIST)' full '$(ARCHIVE)$(KSUFFIX)' '$(DB)' '$(MANIFEST)' $(KMAXFLAG)

install-commands: build ## install the commands, quadl.gp and completion, without the database [PREFIX= DESTDIR=]
	scripts/install.sh '$(DESTDIR)$(PREFIX)'

install: coeffs ## install them with the release database [PREFIX= DESTDIR= KMAX=]
	scripts/install.sh '$(DESTDIR)$(PREFIX)' '$(DB)' $(KMAXFLAG)

uninstall: ## remove what install put there [PREFIX= DESTDIR=]
	scripts/install.sh --remove '$(DESTDIR)$(PREFIX)'

slurm: build ## submit the shards and their merge to Slurm [SHARDS= PROFILE= KMAX= ARRAY= SBATCHFLAGS=]
	ARRAY='$(ARRAY)' SBATCHFLAGS='$(SBATCHFLAGS)' scripts/slurm-submit.sh '$(DB)' '$(SHARDS)' --profile '$(PROFILE)' $(KMAXFLAG) $(GENFLAGS)

slurm-start: ## start a one-node Slurm on loopback
	scripts/slurm-local.sh start '$(SLURM_DIR)'

slurm-stop: ## stop it
	scripts/slurm-local.sh stop '$(SLURM_DIR)'

slurm-test: build ## on a one-node Slurm: 4 shards, one cancelled and submitted again, equal one run [KMAX=]
	scripts/slurm-test.sh $(KMAX)

clean: ## remove the binaries and archives, but no database
	rm -rf bin dist

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-17s %s\n", $$1, $$2 }' Makefile
