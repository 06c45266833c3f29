package generate

import (
	"fmt"

	"github.com/quadl/quadl/internal/job"
)

// checkDisk refuses a run that would write more than the folder's disk has free.
func checkDisk(folder string, bytes int64) error {
	need := bytes + bytes/10 + 1<<18 // for the estimate's error, and SQLite's journal
	if free, known := freeSpace(folder); known && free < need {
		return fmt.Errorf("the disk of %s has %s free, and this run needs about %s; free some space, write to another disk, or ask for fewer systems",
			folder, job.Size(float64(free)), job.Size(float64(need)))
	}
	return nil
}
