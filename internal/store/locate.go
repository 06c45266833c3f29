package store

import (
	"os"
	"path/filepath"
	"runtime"
)

const fileName = "coeffs.db"

// Locate finds the database to use when none is named: $QUADL_DB, even if it is missing, so that
// Open reports it; else the first that exists of artifacts/coeffs.db, the one shipped with the
// executable, and quadl/coeffs.db in the user's data folder.
func Locate() (path string, ok bool) {
	executable, _ := os.Executable() // if it is unknown, that place is skipped
	return locate(executable)
}

func locate(executable string) (path string, ok bool) {
	if path := os.Getenv("QUADL_DB"); path != "" {
		return path, true
	}
	places := []string{filepath.Join("artifacts", fileName)}
	// An archive and an install prefix both hold bin/query and share/quadl/coeffs.db.
	if resolved, err := filepath.EvalSymlinks(executable); executable != "" && err == nil {
		places = append(places, filepath.Join(filepath.Dir(resolved), "..", "share", "quadl", fileName))
	}
	if folder := dataFolder(); folder != "" {
		places = append(places, filepath.Join(folder, "quadl", fileName))
	}
	for _, place := range places {
		if _, err := os.Stat(place); err == nil {
			return place, true
		}
	}
	return "", false
}

func dataFolder() string {
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder
	}
	home, err := os.UserHomeDir()
	switch {
	case runtime.GOOS == "windows":
		return os.Getenv("LocalAppData")
	case err != nil:
		return ""
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Application Support")
	}
	return filepath.Join(home, ".local", "share")
}
