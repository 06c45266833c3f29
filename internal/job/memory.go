package job

import (
	"math"
	"os"
	"strconv"
	"strings"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Memory is the number of bytes that this process may use: the least of the machine's memory and
// the limits of its control group, its Slurm job and ulimit. They are read once, at the first call.
func Memory() int64 { return allowedMemory() }

var allowedMemory = sync.OnceValue(func() int64 {
	const unknownMachine = 8e9
	return min(provided(memlimit.FromSystem, unknownMachine), provided(memlimit.FromCgroup, unlimited),
		slurmMemory(os.Getenv), ulimitMemory())
})

const unlimited = math.MaxInt64

func provided(provider memlimit.Provider, otherwise int64) int64 {
	if bytes, err := provider(); err == nil && bytes > 0 {
		return int64(min(bytes, unlimited))
	}
	return otherwise
}

// slurmMemory is what Slurm has granted on this node, which not every cluster enforces by a control
// group. Its sizes are in MiB, and 0 means the whole node.
func slurmMemory(getenv func(name string) string) int64 {
	number := func(name string) float64 {
		n, _ := strconv.ParseUint(strings.TrimSpace(getenv(name)), 10, 64) // 0 if it is unset or malformed
		return float64(n)
	}
	mebibytes := number("SLURM_MEM_PER_NODE")
	if mebibytes == 0 {
		cpus := number("SLURM_CPUS_ON_NODE")
		if cpus == 0 {
			cpus = max(number("SLURM_CPUS_PER_TASK"), 1)
		}
		mebibytes = cpus * number("SLURM_MEM_PER_CPU")
	}
	if mebibytes == 0 || mebibytes >= unlimited>>20 {
		return unlimited
	}
	return int64(mebibytes) << 20
}
