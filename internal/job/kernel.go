package job

import (
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/quadl/quadl/internal/fault"
)

// Kernel names the processor instructions that the arithmetic may use.
type Kernel int

// The kernels, fastest first. Auto is the fastest one that this processor and build can run.
const (
	Auto Kernel = iota
	IFMA
	AVX2
	NEON
	Portable
)

var kernelNames = [...]string{"auto", "ifma", "avx2", "neon", "portable"}

func (k Kernel) String() string { return kernelNames[k] }

// ParseKernel reads a kernel's name, and refuses one that cannot run here.
func ParseKernel(name string) (Kernel, error) {
	k := Kernel(slices.Index(kernelNames[:], name))
	switch {
	case k < 0:
		return Auto, fault.Input("unknown kernel %q: use auto, ifma, avx2, neon or portable", name)
	case k != Auto && !k.runs():
		return Auto, fault.Input("this processor or build cannot run the %v kernel: use one of %v", k, Kernels())
	}
	return k, nil
}

// Kernels lists the kernels that can run here, fastest first.
func Kernels() []Kernel {
	return slices.DeleteFunc([]Kernel{IFMA, AVX2, NEON, Portable}, func(k Kernel) bool { return !k.runs() })
}

// Doubles reports whether the kernel keeps residues in doubles. NEON runs the code of AVX2, translated.
func (k Kernel) Doubles() bool { return k == AVX2 || k == NEON }

// KernelNames lists the names that ParseKernel knows.
func KernelNames() []string { return slices.Clone(kernelNames[:]) }

// Resolve is k if it can run here, and otherwise the next one that can.
func (k Kernel) Resolve() Kernel {
	for !k.runs() {
		k++
	}
	return k
}

// A feature is an extension of the instruction set, named as the assembly's generator names it.
type feature struct {
	name    string
	present *bool
}

// features lists what each kernel may use, beyond what the next slower one may.
var features = [...][]feature{
	IFMA: {
		{"AVX512F", &cpu.X86.HasAVX512F}, {"AVX512CD", &cpu.X86.HasAVX512CD}, {"AVX512DQ", &cpu.X86.HasAVX512DQ},
		{"AVX512BW", &cpu.X86.HasAVX512BW}, {"AVX512VL", &cpu.X86.HasAVX512VL}, {"AVX512IFMA", &cpu.X86.HasAVX512IFMA},
	},
	AVX2: {
		{"AVX", &cpu.X86.HasAVX}, {"AVX2", &cpu.X86.HasAVX2}, {"FMA3", &cpu.X86.HasFMA}, {"BMI", &cpu.X86.HasBMI1},
		{"BMI2", &cpu.X86.HasBMI2}, {"POPCNT", &cpu.X86.HasPOPCNT}, {"SSE3", &cpu.X86.HasSSE3}, {"SSSE3", &cpu.X86.HasSSSE3},
		{"SSE4.1", &cpu.X86.HasSSE41}, {"SSE4.2", &cpu.X86.HasSSE42},
	},
}

func (k Kernel) runs() bool {
	switch k {
	case IFMA, AVX2:
		lacks := slices.ContainsFunc(features[k], func(f feature) bool { return !*f.present })
		return hasAssembly && !lacks && (k == AVX2 || AVX2.runs())
	case NEON: // every arm64 has it
		return hasAssembly && runtime.GOARCH == "arm64"
	}
	return k == Portable
}

// Cost is the time of one modular product for each of so many primes, in units of the IFMA
// kernel's time for eight. A vector kernel pays for whole vectors. Every estimate that depends on the
// kernel uses these ratios, which BenchmarkSums in package forms measures.
func (k Kernel) Cost(primes int) float64 {
	vectors := float64((primes + 7) / 8)
	switch k.Resolve() {
	case IFMA:
		return vectors
	case AVX2:
		return 2.1 * vectors
	case NEON: // not measured: it has twice the instructions of AVX2
		return 4.2 * vectors
	}
	return 1.2 * float64(primes)
}
