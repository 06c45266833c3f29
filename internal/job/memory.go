package job

// Memory is the number of bytes that this process may use.
func Memory() int64 { return 16e9 }
