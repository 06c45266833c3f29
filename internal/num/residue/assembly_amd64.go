//go:build !purego

package residue

const hasAssembly = true
