package job

import "fmt"

// Duration is a length of time in the unit that suits it, such as "3 min" or "2.1 hours".
func Duration(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case seconds < 0.9995e-3:
		return fmt.Sprintf("%.0f µs", seconds*1e6)
	case seconds < 0.9995:
		return fmt.Sprintf("%.0f ms", seconds*1e3)
	case seconds < 99.5:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 59.5*minute:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f hours", seconds/hour)
	case seconds < 2*year:
		return fmt.Sprintf("%.0f days", seconds/day)
	case seconds < 1e6*year:
		return fmt.Sprintf("%.0f years", seconds/year)
	}
	return "a million years or more"
}

// Size is a number of bytes in the unit that suits it, such as "120 MB" or "2.4 GB".
func Size(bytes float64) string {
	units := []string{"kB", "MB", "GB", "TB", "PB"}
	for bytes /= 1000; bytes >= 999.5 && len(units) > 1; units = units[1:] {
		bytes /= 1000
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
