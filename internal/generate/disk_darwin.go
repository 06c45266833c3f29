package generate

import (
	"os"

	"golang.org/x/sys/unix"
)

func freeSpace(folder string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return int64(stat.Bavail) * int64(stat.Bsize), err == nil && stat.Blocks > 0 // here Bsize is the unit
}

// cloneFile makes a new file that shares the blocks of another, if the file system can.
func cloneFile(from, to string) error {
	if err := unix.Clonefile(from, to, 0); err != nil {
		return err
	}
	return os.Chmod(to, 0o600) // the clone of a read-only file is read-only; publish restores the mode
}
