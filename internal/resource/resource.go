// Package resource works out what the policies may know of an object from its URL and MIME type.
// The trace readers and the worker's core share it, so that they agree.
package resource

import (
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Hash is the 64-bit FNV-1a hash of a URL.
func Hash[Text string | []byte](url Text) uint64 {
	hash := uint64(14695981039346656037)
	for i := range len(url) {
		hash = (hash ^ uint64(url[i])) * 1099511628211
	}
	return hash
}

// Groups returns the names of a normalised URL's host and section. A host includes its port,
// and relative URLs share the host "". A section is the host and the first folder of the path,
// such as "a.example/img/"; the files beside those folders share the section "a.example/".
// For a URL under scope, which may be empty, the first folder below the scope counts.
func Groups(url, scope string) (host, section string) {
	host, path := split(url)
	base := 0
	if scope != "" && strings.HasPrefix(url, scope) {
		_, scopePath := split(scope)
		base = strings.LastIndexByte(scopePath, '/') + 1
	} else if strings.HasPrefix(path, "/") {
		base = 1
	}
	folder := path[:base+strings.IndexByte(path[base:], '/')+1]
	return host, host + "/" + strings.TrimPrefix(folder, "/")
}

// split returns a URL's host, and its path without the query.
func split(url string) (host, path string) {
	path, _, _ = strings.Cut(url, "?")
	scheme, rest, absolute := strings.Cut(path, "://")
	if !absolute || strings.Contains(scheme, "/") {
		return "", path
	}
	host, _, _ = strings.Cut(rest, "/")
	return host[strings.LastIndexByte(host, '@')+1:], rest[len(host):]
}

// TypeOf classifies an object by its MIME type or, if that is empty, by its URL's extension.
func TypeOf(mime, url string) cache.Type {
	mime, _, _ = strings.Cut(mime, ";")
	major, minor, _ := strings.Cut(lower(strings.Trim(mime, " \t\r\n")), "/")
	switch {
	case major == "" || major == "-":
		return typeByExtension(url)
	case major == "html" || minor == "html" || minor == "xhtml+xml":
		return cache.HTML
	case major == "image":
		return cache.Image
	case major == "audio":
		return cache.Audio
	case major == "video":
		return cache.Video
	case major == "application" || minor == "javascript":
		return cache.Application
	}
	return cache.Other
}

// TypeName returns a word that TypeOf reads back, as a MIME type, to the same type.
func TypeName(t cache.Type) string {
	return [...]string{"other", "html", "image", "audio", "video", "application"}[t]
}

func typeByExtension(url string) cache.Type {
	host, path := split(url)
	if strings.HasSuffix(path, "/") || host != "" && path == "" {
		return cache.HTML
	}
	dot := strings.LastIndexByte(path, '.')
	if dot < 0 {
		return cache.Other
	}
	switch lower(path[dot+1:]) {
	case "html", "htm", "shtml", "xhtml", "php", "asp", "aspx", "jsp":
		return cache.HTML
	case "gif", "jpg", "jpeg", "png", "webp", "avif", "svg", "ico", "bmp", "tif", "tiff", "xbm":
		return cache.Image
	case "mp3", "wav", "au", "aif", "aiff", "ogg", "opus", "flac", "m4a", "aac", "ra", "ram":
		return cache.Audio
	case "mp4", "webm", "mpg", "mpeg", "mov", "qt", "avi", "mkv", "m4v", "m4s":
		return cache.Video
	case "js", "mjs", "json", "wasm", "pdf", "ps", "zip", "gz", "z", "tar", "exe", "bin", "doc", "wpd", "hqx":
		return cache.Application
	}
	return cache.Other
}

// lower is for ASCII alone. strings.ToLower would bring Unicode's tables into the worker's core.
func lower(text string) string {
	for i := range len(text) {
		if text[i]-'A' < 26 {
			lowered := []byte(text)
			for j, c := range lowered {
				if c-'A' < 26 {
					lowered[j] = c | 0x20
				}
			}
			return string(lowered)
		}
	}
	return text
}
