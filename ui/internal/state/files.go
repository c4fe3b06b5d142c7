package state

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces"
)

// Files are those that a visitor chose at one time.
type Files struct {
	// Members are in the order in which the command would read them, which settles ties in time.
	Members []Member
	// Handle is the browser's own list.
	Handle any
	// adopted says that the settings of a recording in them have been taken over.
	adopted bool
}

// Member is one file, with its place in the browser's list.
type Member struct {
	// Path is relative to where the file was chosen.
	Path  string
	Index int
}

// Source gives the file its content. One that was found in a folder may well be no trace.
func (m Member) Source(content io.ReaderAt, size int64) traces.Source {
	source := traces.FromReaderAt(m.Path, content, size)
	source.Optional = strings.Contains(m.Path, "/")
	return source
}

// NewFiles puts the browser's list in order of name, and leaves out what is hidden in its folders.
func NewFiles(paths []string, handle any) *Files {
	files := &Files{Handle: handle}
	for i, path := range paths {
		if _, below, inFolder := strings.Cut(path, "/"); !inFolder || !traces.Hidden(below) {
			files.Members = append(files.Members, Member{path, i})
		}
	}
	// A slash that sorts before all else puts a folder's content where its name stands.
	slices.SortStableFunc(files.Members, func(a, b Member) int {
		return strings.Compare(strings.ReplaceAll(a.Path, "/", "\x00"), strings.ReplaceAll(b.Path, "/", "\x00"))
	})
	return files
}

// Roots returns the files and folders as they were chosen. A folder ends with a slash.
func (f *Files) Roots() (roots []string) {
	for _, member := range f.Members {
		roots = append(roots, strings.SplitAfterN(member.Path, "/", 2)[0])
	}
	return slices.Compact(roots)
}

// Name is that of the file or folder, or of the first of several.
func (f *Files) Name() string {
	roots := f.Roots()
	if len(roots) == 1 {
		return roots[0]
	}
	return roots[0] + " and " + strconv.Itoa(len(roots)-1) + " more"
}
