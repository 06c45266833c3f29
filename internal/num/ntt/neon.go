package ntt

//go:generate go run -C ../../../asmgen ./neon ../internal/num/ntt/loops_amd64
