package quadl_test

import (
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

func TestTheKernelReachesLongArithmetic(t *testing.T) {
	for _, kernel := range job.Kernels() {
		during := job.Auto
		opts := quadl.Options{Kernel: kernel.String(), Explain: func(string) { during = bigmath.DefaultKernel() }}
		if _, err := quadl.New().L(t.Context(), 5, 100, opts); err != nil || during != kernel {
			t.Errorf("asked for %v, and got %v, %v", kernel, during, err)
		}
		if after := bigmath.DefaultKernel(); after != job.Auto.Resolve() {
			t.Errorf("after a call with %v, the kernel stays %v", kernel, after)
		}
	}
}
