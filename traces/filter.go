package traces

import (
	"bytes"
	"strings"
)

// skipReason says why a record with a normalised URL is not a request, or returns "".
func (o *Options) skipReason(r *record, web bool) Reason {
	classic := o.Filter == "classic"
	switch {
	case !o.inRange(r.time):
		return OutOfRange
	case o.Filter == "none":
		return ""
	case len(r.method) > 0 && string(r.method) != "GET" && !bytes.EqualFold(bytes.TrimSpace(r.method), []byte("GET")):
		return Method
	case r.hasStatus && r.status != 200 && (classic || r.status != 203 && r.status != 304):
		return Status
	case !web:
		return Scheme
	case r.noStore:
		return NoStore
	case classic && isDynamic(r.url):
		return Dynamic
	}
	return ""
}

func (o *Options) inRange(time int64) bool {
	return (o.From == nil || time >= *o.From) && (o.To == nil || time < *o.To)
}

func isDynamic(url []byte) bool {
	return bytes.IndexByte(url, '?') >= 0 || bytes.Contains(url, []byte("cgi-bin")) || bytes.Contains(url, []byte(".cgi"))
}

// appendURL appends a URL without its fragment and default port, with its scheme and host in
// lower case, and with "/" for an empty path. web is false if it has a scheme other than http and https.
func appendURL(to, url []byte) (_ []byte, web bool) {
	// What starts with # is no URL but a key.
	if fragment := bytes.IndexByte(url, '#'); fragment > 0 {
		url = url[:fragment]
	}
	colon := schemeEnd(url)
	if colon < 0 {
		return append(to, url...), true
	}
	start := len(to)
	to = appendLower(to, url[:colon])
	scheme := to[start:]
	if !bytes.HasPrefix(url[colon:], []byte("://")) {
		// Keys such as user:42, and the targets of CONNECT, only look as if they had a scheme.
		switch string(scheme) {
		case "about", "blob", "data", "file", "ftp", "gopher", "javascript", "mailto", "news", "tel", "telnet", "urn", "wais":
			return append(to, url[colon:]...), false
		}
		return append(to[:start], url...), true
	}

	rest := url[colon+len("://"):]
	host, end := 0, 0
	for ; end < len(rest) && rest[end] != '/' && rest[end] != '?'; end++ {
		if rest[end] == '@' {
			host = end + 1
		}
	}
	to = appendLower(append(append(to, "://"...), rest[:host]...), rest[host:end])
	switch web = true; string(scheme) {
	case "http":
		to = bytes.TrimSuffix(to, []byte(":80"))
	case "https":
		to = bytes.TrimSuffix(to, []byte(":443"))
	default:
		web = false
	}
	if web && (end == len(rest) || rest[end] == '?') {
		to = append(to, '/')
	}
	return append(to, rest[end:]...), web
}

// schemeEnd returns the index of the colon after what could be a scheme, or -1.
func schemeEnd(url []byte) int {
	for i, c := range url {
		if letter := (c|0x20)-'a' < 26; !letter && (i == 0 || strings.IndexByte("0123456789+-.", c) < 0) {
			if c == ':' && i > 0 {
				return i
			}
			break
		}
	}
	return -1
}

func appendLower(to, s []byte) []byte {
	for _, c := range s {
		if c-'A' < 26 {
			c |= 0x20
		}
		to = append(to, c)
	}
	return to
}
