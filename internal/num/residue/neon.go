package residue

//go:generate go run -C ../../../asmgen ./neon ../internal/num/residue/vector_amd64
