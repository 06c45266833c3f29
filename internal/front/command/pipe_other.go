//go:build !unix

package command

import "os"

// watchPipe leaves a closed pipe to be found by the next write.
func watchPipe(*os.File, func()) {}
