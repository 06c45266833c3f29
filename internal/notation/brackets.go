package notation

import "strings"

// bracketed splits GP's [5, 2], [[5, 2], [8, 2]] and [5, 2; 8, 2], or Python's (5, 2), into the
// text of each pair. It gives nil for a line of another form.
func bracketed(line string) []string {
	line = strings.Trim(line, " \t,;~\"")
	if line == "" {
		return nil
	}
	if line[0] == '[' && line[len(line)-1] == ']' {
		if inner := strings.Trim(line[1:len(line)-1], " \t,"); !strings.ContainsAny(inner, "[]") {
			if tuples := groups(inner); tuples != nil {
				return tuples
			}
			return strings.Split(inner, ";")
		}
	}
	if pairs := groups(line); len(pairs) == 1 {
		if inner := groups(pairs[0]); inner != nil {
			return inner
		}
	}
	// A list that is spread over lines leaves its outer brackets on the first and last of them.
	for _, list := range [...]string{line, strings.TrimPrefix(line, "["), strings.TrimSuffix(line, "]")} {
		if pairs := groups(list); pairs != nil {
			return pairs
		}
	}
	return nil
}

// groups is the contents of a list of bracketed groups that each hold a comma, or else nil.
func groups(list string) []string {
	var contents []string
	depth, start := 0, 0
	for i := range len(list) {
		switch c := list[i]; {
		case c == '[' || c == '(' || c == '{':
			if depth++; depth == 1 {
				start = i + 1
			}
		case depth > 0 && (c == ']' || c == ')' || c == '}'):
			if depth--; depth == 0 {
				if !strings.Contains(list[start:i], ",") {
					return nil
				}
				contents = append(contents, list[start:i])
			}
		case depth == 0 && c != ',' && c != ' ':
			return nil
		}
	}
	if depth != 0 {
		return nil
	}
	return contents
}
