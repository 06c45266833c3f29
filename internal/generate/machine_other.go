//go:build !linux && !darwin

package generate

func physicalMemory() (int64, bool) { return 0, false }

func freeSpace(string) (int64, bool) { return 0, false }
