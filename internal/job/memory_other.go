//go:build !linux

package job

// ulimitMemory is no limit here: macOS does not enforce `ulimit -v` or `-d`, and Windows has neither.
func ulimitMemory() int64 { return unlimited }
