package main

import (
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// neon sets the NEON loops beside their portable twins on llvm-mca's models of two processors. It
// runs no arm64 code, so its figures are a model and no timing.
func (b *bench) neon() {
	mca, objdump := llvmTool("llvm-mca"), llvmTool("llvm-objdump")
	if mca == "" || objdump == "" {
		fmt.Println("\nThis section needs LLVM 17 or later, for instance from apt-get install llvm-19.")
		return
	}
	binary := filepath.Join(b.scratch, "arm64")
	b.execute(runLimit, "", "env", "GOARCH=arm64", "CGO_ENABLED=0", "go", "build", "-o", binary, "./cmd/query")
	header("loop", "instructions, NEON", "portable", "apple-m1, NEON", "portable", "neoverse-v2, NEON", "portable")
	for _, c := range []struct {
		name, neon, portable string
		marker               string  // an instruction of the NEON loop
		perMarker            float64 // the products for each
		highProducts         float64 // the instructions umulh in one portable product
	}{
		{"product", "residue.mulVector", "residue.(*Ring).mulPortable", "fmul", 2, 2},
		{"product and sum", "residue.addScaledVector", "residue.(*Ring).addScaledPortable", "fmul", 2, 2},
		{"dot product", "residue.dotVector", "residue.(*Ring).dotPortable", "fmla", 1, 1},
		{"transform, forward", "ntt.forward4AVX2", "ntt.forward2Portable", "fmul", 2, 2},
		{"transform, inverse", "ntt.inverse4AVX2", "ntt.inverse2Portable", "fmul", 2, 2},
	} {
		cells := make([]string, 7)
		cells[0] = c.name
		for i, side := range []struct {
			symbol, marker string
			products       float64 // for each marker
		}{{c.neon + ".abi0", c.marker, c.perMarker}, {c.portable, "umulh", 1 / c.highProducts}} {
			listing := b.execute(runLimit, "", objdump, "--no-show-raw-insn", "--disassemble-symbols=github.com/quadl/quadl/internal/num/"+side.symbol, binary)
			loop := busiestLoop(listing.output, side.marker)
			products := side.products * float64(strings.Count(loop, side.marker))
			if products == 0 {
				log.Fatalf("no loop of products was found in %s", side.symbol)
			}
			cells[1+i] = rounded(float64(strings.Count(loop, "\n")) / products)
			for j, core := range []string{"apple-m1", "neoverse-v2"} {
				report := b.execute(runLimit, "top:\n"+loop, mca, "-mtriple=aarch64", "-mcpu="+core, "-iterations=1000")
				var cycles float64
				_, err := fmt.Sscan(strings.SplitN(report.output, "Total Cycles:", 2)[1], &cycles)
				check(err)
				cells[3+2*j+i] = rounded(cycles / 1000 / products)
			}
		}
		row(cells...)
	}
}

// llvmTool is the newest one installed that knows the Neoverse V2, or "".
func llvmTool(name string) string {
	for version := 30; version >= 17; version-- {
		if path, err := exec.LookPath(fmt.Sprint(name, "-", version)); err == nil {
			return path
		}
	}
	return ""
}

var (
	listed = regexp.MustCompile(`(?m)^\s*([0-9a-f]+):\s+(\S.*)$`)
	target = regexp.MustCompile(`0x([0-9a-f]+) <.*`)
)

// busiestLoop is the body of the loop in which the marker is densest. A loop ends in a jump back.
func busiestLoop(listing, marker string) (best string) {
	var addresses, code []string
	density := func(loop string) float64 {
		return float64(strings.Count(loop, marker)) / float64(1+strings.Count(loop, "\n"))
	}
	for _, line := range listed.FindAllStringSubmatch(listing, -1) {
		addresses, code = append(addresses, line[1]), append(code, target.ReplaceAllString(line[2], "top")+"\n")
		if jump := target.FindStringSubmatch(line[2]); jump != nil && slices.Contains(addresses, jump[1]) {
			if loop := strings.Join(code[slices.Index(addresses, jump[1]):], ""); density(loop) > density(best) {
				best = loop
			}
		}
	}
	return best
}
