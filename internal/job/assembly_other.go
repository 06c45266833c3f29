//go:build !amd64 || purego

package job

const hasAssembly = false
