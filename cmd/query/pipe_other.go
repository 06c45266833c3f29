//go:build !unix

package main

import "os"

// watchPipe leaves a closed pipe to be found by the next write.
func watchPipe(*os.File, func()) {}
