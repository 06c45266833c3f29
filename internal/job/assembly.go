//go:build !purego

package job

const hasAssembly = true
