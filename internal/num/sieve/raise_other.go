//go:build !amd64 || purego

package sieve

// Without assembly no job has a kernel that calls this.
func raiseVector(*uint64, int) {}
