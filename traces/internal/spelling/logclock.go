package spelling

// LogClock reads the times of a server's log, as Conventions.Date does. Where a time is spelt
// 01/Jul/1995:00:00:01 -0400 and has the day and zone of the one before, it reads only the clock.
type LogClock struct {
	day      [len("01/Jul/1995:")]byte
	zone     [len(" -0400")]byte
	midnight int64
}

// Time returns microseconds since the epoch.
func (c *LogClock) Time(s []byte, conventions Conventions) (int64, error) {
	const start, end = len(c.day), len(c.day) + len("00:00:01")
	clock, usual := int64(0), len(s) == end+len(c.zone) && s[start-1] == ':' && s[start+2] == ':' && s[start+5] == ':' && s[end] == ' '
	for i := start; usual && i < end; i += 3 {
		n, ok := Digits(s[i : i+2])
		clock, usual = clock*60+n*second, ok && n < 60 && (i > start || n < 24)
	}
	if usual && [start]byte(s) == c.day && [len(c.zone)]byte(s[end:]) == c.zone {
		return c.midnight + clock, nil
	}
	time, err := conventions.Date(s)
	if usual && err == nil && isDigit(s[len(s)-1]) {
		c.day, c.zone, c.midnight = [start]byte(s), [len(c.zone)]byte(s[end:]), time-clock
	}
	return time, err
}
