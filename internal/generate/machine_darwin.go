package generate

import "golang.org/x/sys/unix"

func physicalMemory() (int64, bool) {
	bytes, err := unix.SysctlUint64("hw.memsize")
	return int64(bytes), err == nil
}

func freeSpace(folder string) (int64, bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return int64(stat.Bavail) * int64(stat.Bsize), err == nil && stat.Blocks > 0
}
