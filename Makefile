# `make help` lists the targets. Set any variable below on the command line: make coeffs KMAX=100

GO         ?= go
DB         ?= artifacts/coeffs.db
MANIFEST   ?= artifacts/manifest.tsv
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
VERSION := $(shell test -e .git && git describe --tags --always --dirty 2>/dev/null || echo devel)
endif

# Each of these takes a millisecond or so off the start of every query: no man-page renderer, and
# no dynamic linking where the C library can be linked statically.
TAGS    ?= urfave_cli_no_docs,sqlite_omit_load_extension
STATIC  ?= $(shell echo 'int main(void){return 0;}' | $$($(GO) env CC) -static -x c -o /dev/null - 2>/dev/null && echo -extldflags=-static)

TOOLS    = $(or $(shell $(GO) env GOBIN),$(shell $(GO) env GOPATH)/bin)
KMAXFLAG = $(if $(KMAX),--kmax '$(KMAX)')
ARCHIVE  = quadl-$(VERSION)-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)$(if $(KMAX),-k$(KMAX))

.NOTPARALLEL:
.PHONY: build test lint tools race purego generate check-generated proofs coeffs coeffs-full verify manifest \
	bench bench-quick dist install uninstall slurm slurm-start slurm-stop slurm-test clean help

build: ## build bin/query and bin/gencoeffs
	$(GO) build -tags '$(TAGS)' -ldflags '-X github.com/quadl/quadl/internal/cli/cmdline.Version=$(VERSION) $(STATIC)' -o bin/ ./cmd/query ./cmd/gencoeffs

test: ## run the tests
	$(GO) test ./...

lint: tools ## lint the Go code, the scripts (needs shellcheck) and the workflows
	'$(TOOLS)/golangci-lint' run ./...
	shellcheck scripts/*.sh
	'$(TOOLS)/actionlint' .github/workflows/*.yml

tools: ## install golangci-lint and actionlint, if they are missing
	test -x '$(TOOLS)/golangci-lint' || $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
	test -x '$(TOOLS)/actionlint' || $(GO) install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12

race: ## run the short tests under the race detector
	$(GO) test -race -short ./...

purego: ## run the short tests without assembly, and compile for arm64
	$(GO) test -tags purego -short ./...
	GOARCH=arm64 CGO_ENABLED=0 $(GO) build ./...

generate: ## generate the assembly again
	$(GO) generate ./...

check-generated: ## fail if generating the assembly changes a file
	GO='$(GO)' scripts/check-generated.sh

proofs: ## check the finite steps of the proofs in PARI/GP
	gp -f -q docs/proofs.gp </dev/null

coeffs: build ## build or resume the release database [KMAX= DB= GENFLAGS=]
	bin/gencoeffs --out '$(DB)' --profile release $(KMAXFLAG) $(GENFLAGS)

coeffs-full: build ## add every other system; see `bin/gencoeffs plan --profile full` first [KMAX=]
	bin/gencoeffs --out '$(DB)' --profile full $(KMAXFLAG) $(GENFLAGS)

verify: build ## check the database, and its hashes against the manifest [KMAX= DB=]
	bin/gencoeffs verify '$(DB)' $(KMAXFLAG) $(if $(MANIFEST),--manifest '$(MANIFEST)')

manifest: build ## write the manifest from a whole release database, after verifying it
	bin/gencoeffs verify '$(DB)' --profile release
	bin/gencoeffs manifest '$(DB)' --out '$(MANIFEST)'

bench: build ## compare with PARI/GP [BENCHFLAGS=]
	$(GO) run ./cmd/bench $(BENCHFLAGS)

bench-quick: ## the same, without the cells where PARI is slowest
	$(MAKE) bench BENCHFLAGS='-quick $(BENCHFLAGS)'

dist: coeffs ## pack the commands, the release database and the docs into dist/ [KMAX=]
	scripts/dist.sh '$(DIST)' '$(ARCHIVE)' '$(DB)' '$(MANIFEST)' $(KMAXFLAG)

install: coeffs ## install the commands, the release database and completion [PREFIX= DESTDIR= KMAX=]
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
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' Makefile
