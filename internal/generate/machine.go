package generate

import (
	"fmt"
	"os"
	"strconv"
)

// machineMemory is the memory that this process may use.
func machineMemory() int64 {
	memory, known := physicalMemory()
	if !known {
		memory = 8e9
	}
	// Not every Slurm enforces a job's --mem with a control group.
	if mebibytes, err := strconv.ParseInt(os.Getenv("SLURM_MEM_PER_NODE"), 10, 32); err == nil && mebibytes > 0 {
		memory = min(memory, mebibytes<<20)
	}
	return memory
}

// checkDisk refuses a job that would write more than the folder's disk has free.
func checkDisk(folder string, bytes int64) error {
	need := bytes + bytes/10 + 1<<18 // for the estimate's error, and SQLite's journal
	if free, known := freeSpace(folder); known && free < need {
		return fmt.Errorf("the disk of %s has %s free, and this run needs about %s; free some space, write to another disk, or ask for fewer systems",
			folder, Size(free), Size(need))
	}
	return nil
}
