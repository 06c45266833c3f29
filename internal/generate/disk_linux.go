package generate

import (
	"cmp"
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func freeSpace(folder string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return availableBytes(&stat), err == nil && stat.Blocks > 0
}

// availableBytes counts blocks of Frsize. Bsize is only the best size for a transfer, and on a
// network disk may be hundreds of times larger.
func availableBytes(stat *unix.Statfs_t) int64 {
	return int64(stat.Bavail) * int64(cmp.Or(stat.Frsize, stat.Bsize)) //nolint:unconvert // the types vary
}

// cloneFile makes a new file that shares the blocks of another, if the file system can.
func cloneFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(unix.IoctlFileClone(int(target.Fd()), int(source.Fd())), target.Close())
}
