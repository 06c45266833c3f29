package residue

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/quadl/quadl/internal/fault"
)

// Kernel names an implementation of the arithmetic.
type Kernel int

// The kernels, fastest first. Auto is the fastest one that this processor and build can run.
const (
	Auto Kernel = iota
	IFMA
	AVX2
	Portable
)

var kernelNames = [...]string{"auto", "ifma", "avx2", "portable"}

func (k Kernel) String() string { return kernelNames[k] }

// ParseKernel reads a kernel's name, and refuses one that cannot run here.
func ParseKernel(name string) (Kernel, error) {
	k := Kernel(slices.Index(kernelNames[:], name))
	switch {
	case k < 0:
		return Auto, fault.Input("unknown kernel %q: use auto, ifma, avx2 or portable", name)
	case k != Auto && !k.runs():
		return Auto, fault.Input("this processor or build cannot run the %v kernel: use one of %v", k, Available())
	}
	return k, nil
}

// Available lists the kernels that can run here, fastest first.
func Available() []Kernel {
	return slices.DeleteFunc([]Kernel{IFMA, AVX2, Portable}, func(k Kernel) bool { return !k.runs() })
}

// Resolve is k if it can run here, and otherwise the next one that can.
func (k Kernel) Resolve() Kernel {
	for !k.runs() {
		k++
	}
	return k
}

func (k Kernel) runs() bool {
	switch k {
	case IFMA:
		return hasAssembly && cpu.X86.HasAVX512F && cpu.X86.HasAVX512IFMA
	case AVX2:
		return hasAssembly && cpu.X86.HasAVX2 && cpu.X86.HasFMA
	}
	return k == Portable
}
