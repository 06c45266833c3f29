package sums

// window is the number of consecutive sums that a kernel works on.
const window = 64

// addWindowsPortable adds 2·src[start − shift + i] to dst[i], for each shift.
func addWindowsPortable(dst *[window]uint64, src []uint64, start int, shifts []int32) {
	for i := 0; i < window; i += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 uint64
		for _, shift := range shifts {
			w := (*[8]uint64)(src[start+i-int(shift):])
			s0, s1, s2, s3, s4, s5, s6, s7 = s0+w[0], s1+w[1], s2+w[2], s3+w[3], s4+w[4], s5+w[5], s6+w[6], s7+w[7]
		}
		for lane, sum := range [...]uint64{s0, s1, s2, s3, s4, s5, s6, s7} {
			dst[i+lane] += 2 * sum
		}
	}
}
