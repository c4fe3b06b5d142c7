package traces

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hitpoint-cache/hitpoint/traces/internal/unpack"
)

// Source is one file of a trace. It is opened once, when its turn comes.
type Source struct {
	// Name is for messages. It plays no part in finding the format.
	Name string
	// Size is the file's length in bytes, or 0 if that is unknown.
	Size int64
	// Open returns the content. If that is an io.ReaderAt and Size is known, it is read by position,
	// which lets a zip file be of any size.
	Open func() (io.ReadCloser, error)
	// Optional says that the file was found in a folder: if it is no trace, it is left out with a warning.
	Optional bool
}

// FromReader returns a source that reads a stream, such as standard input.
func FromReader(name string, r io.Reader) Source {
	return Source{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}

// FromReaderAt returns a source that is read in chunks by position, such as a browser's File.
func FromReaderAt(name string, r io.ReaderAt, size int64) Source {
	return Source{Name: name, Size: size, Open: func() (io.ReadCloser, error) {
		return section{io.NewSectionReader(r, 0, size)}, nil
	}}
}

type section struct{ *io.SectionReader }

func (section) Close() error { return nil }

// FromPaths returns a source for each file, and for each file below a folder but the hidden ones.
func FromPaths(paths ...string) (sources []Source, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, plainPathError(err)
		}
		if !info.IsDir() {
			sources = append(sources, fileSource(path, info, false))
			continue
		}
		found, err := folderSources(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		sources = append(sources, found...)
	}
	return sources, nil
}

// Hidden reports whether FromPaths would pass over a file, given its path within a folder, with slashes.
func Hidden(path string) bool { return unpack.Hidden(path) }

func folderSources(folder string) (sources []Source, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, _ fs.DirEntry, err error) error {
		if Hidden(name) {
			return nil
		}
		path := filepath.Join(folder, name)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			sources = append(sources, fileSource(path, info, true))
		}
		return plainPathError(err)
	})
	if err == nil && sources == nil {
		err = errors.New("the folder has no files")
	}
	return sources, err
}

func fileSource(path string, info fs.FileInfo, optional bool) Source {
	source := Source{Name: path, Optional: optional, Open: func() (io.ReadCloser, error) {
		file, err := os.Open(path)
		return file, plainPathError(err)
	}}
	if info.Mode().IsRegular() {
		source.Size = info.Size()
	}
	return source
}

// plainPathError drops the name of the system call.
func plainPathError(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", failed.Path, failed.Err)
	}
	return err
}

// metered tells how many bytes of a source were read.
type metered struct {
	source io.Reader
	count  func(bytes int)
}

func (m metered) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.count(n)
	return n, err
}

func (m metered) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.source.(io.ReaderAt).ReadAt(p, offset)
	m.count(n)
	return n, err
}

func meter(content io.Reader, size int64, count func(bytes int)) io.Reader {
	if _, ok := content.(io.ReaderAt); ok && size > 0 {
		return io.NewSectionReader(metered{content, count}, 0, size)
	}
	return metered{content, count}
}
