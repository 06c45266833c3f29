package generate

import (
	"errors"

	"golang.org/x/sys/windows"
)

func freeSpace(folder string) (bytes int64, known bool) {
	var available uint64
	name, err := windows.UTF16PtrFromString(folder)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &available, nil, nil)
	}
	return int64(available), err == nil
}

func cloneFile(_, _ string) error { return errors.ErrUnsupported }
