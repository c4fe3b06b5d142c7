// Package unpack opens gzip, zstd, tar and zip, in any nesting, and finds them by their content.
package unpack

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	headSize = 4096
	maxDepth = 6
	// maxHeld bounds a zstd window, and a zip file that comes through a pipe or in another archive.
	maxHeld = 256 << 20
)

// File is a file that is not packed.
type File struct {
	// Name is the path through the archives that hold the file, such as logs.tar/day/access.log.
	Name string
	// Member says that the file was found in a tar or zip.
	Member bool
	// Head is the first 4 KiB. It is valid until the file is read.
	Head []byte
	// Reader repeats its first error, which names the packing that is at fault.
	io.Reader
}

// Walk calls visit for each file in r, in order. A zip file is read in place if r is a section.
// Every error but visit's own starts with a name.
func Walk(ctx context.Context, name string, r io.Reader, visit func(File) error) error {
	return walker{ctx: ctx, visit: visit}.open(name, r, "")
}

type walker struct {
	ctx    context.Context
	visit  func(File) error
	depth  int
	member bool
}

// open looks at what came out of a packing, which is "" for a source itself.
func (w walker) open(name string, r io.Reader, packing string) error {
	buffered := bufio.NewReaderSize(&watched{ctx: w.ctx, r: r, packing: packing}, headSize)
	head, err := buffered.Peek(headSize)
	if err != nil && err != io.EOF {
		return named(name, err)
	}
	if w.depth++; w.depth > maxDepth+1 {
		return fmt.Errorf("%s: archives are nested more than %d deep", name, maxDepth)
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b\x08"), string(head) == "\x1f\x8b":
		return w.gzip(name, buffered)
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"): // pzstd starts with a frame to skip
		return w.zstd(name, buffered)
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		section, _ := r.(*io.SectionReader)
		return w.zip(name, section, buffered)
	case len(head) > 262 && string(head[257:262]) == "ustar" && bytes.IndexByte(head[:257], 0) > 0:
		return w.tar(name, buffered)
	}
	return w.visit(File{name, w.member, head, buffered})
}

func (w walker) gzip(name string, r *bufio.Reader) error {
	inflated, err := gzip.NewReader(r)
	if err != nil {
		return named(name, blame("gzip", err))
	}
	return w.open(name, inflated, "gzip")
}

func (w walker) zstd(name string, r io.Reader) error {
	decoded, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHeld))
	if err != nil {
		return named(name, blame("zstd", err))
	}
	defer decoded.Close()
	return w.open(name, decoded, "zstd")
}

func (w walker) tar(name string, r io.Reader) error {
	const block = 512
	counted := &watched{ctx: w.ctx, r: r}
	archive := tar.NewReader(counted)
	for w.member = true; ; {
		end := (counted.read + block - 1) / block * block
		header, err := archive.Next()
		if err == io.EOF && counted.read <= end {
			err = io.ErrUnexpectedEOF // cut between two files, where the closing blocks should be
		} else if err == io.EOF {
			_, err = io.Copy(io.Discard, r) // the checksum of a gzip around it comes last
			return named(name, err)
		}
		if err == nil && header.FileInfo().Mode().IsRegular() && !Hidden(header.Name) {
			if err := w.open(name+"/"+path.Clean(header.Name), archive, "tar"); err != nil {
				return err
			}
		}
		if err == nil {
			_, err = io.Copy(io.Discard, archive)
		}
		if err != nil {
			return named(name, blame("tar", err))
		}
	}
}

func (w walker) zip(name string, section *io.SectionReader, r io.Reader) error {
	if section == nil {
		held, err := io.ReadAll(io.LimitReader(r, maxHeld/2+1)) // growing takes as much again
		if err == nil && len(held) > maxHeld/2 {
			err = errors.New("a zip file in a pipe or an archive may have at most 128 MiB, as its index comes last; give it as a file of its own")
		}
		if err != nil {
			return named(name, err)
		}
		section = io.NewSectionReader(bytes.NewReader(held), 0, int64(len(held)))
	}
	archive, err := zip.NewReader(section, section.Size())
	if errors.Is(err, zip.ErrFormat) {
		return fmt.Errorf("%s: the zip file is cut off or damaged: it does not end in an index", name)
	} else if err != nil {
		return named(name, blame("zip", err))
	}
	archive.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor(zstd.WithDecoderMaxWindow(maxHeld)))
	if slices.ContainsFunc(archive.File, isOfficePart) {
		return w.visit(File{name, w.member, []byte(Office), strings.NewReader(Office)})
	}
	w.member = true
	for _, file := range archive.File {
		if file.Mode().IsRegular() && !Hidden(file.Name) {
			if err := w.zipMember(name+"/"+file.Name, file); err != nil {
				return err
			}
		}
	}
	return nil
}

// Office stands for the content of a spreadsheet or document, which is a zip file but no archive.
const Office = "PK\x03\x04"

func isOfficePart(f *zip.File) bool {
	return f.Name == "[Content_Types].xml" || f.Name == "META-INF/manifest.xml"
}

func (w walker) zipMember(name string, file *zip.File) error {
	if file.Flags&1 != 0 {
		return fmt.Errorf("%s: the file is encrypted; unpack it first", name)
	}
	r, err := file.Open()
	if err != nil {
		return named(name, blame("zip", err))
	}
	defer r.Close()
	return w.open(name, r, "zip")
}

// Hidden reports whether a path in a folder or an archive is one that file managers do not show.
func Hidden(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "__MACOSX" || strings.HasPrefix(part, ".") && part != "." && part != ".."
	})
}

// watched stops when its context does, repeats its first error, and blames that on its packing.
type watched struct {
	ctx     context.Context
	r       io.Reader
	packing string
	read    int64
	err     error
}

func (w *watched) Read(p []byte) (n int, err error) {
	if w.err = cmp.Or(w.err, w.ctx.Err()); w.err == nil {
		n, w.err = w.r.Read(p)
		w.read += int64(n)
	}
	if w.err != nil && w.err != io.EOF {
		w.err = blame(w.packing, w.err)
	}
	return n, w.err
}

// blamed is an error whose cause is known, so that the packings within leave it as it is.
type blamed struct{ error }

func (b blamed) Unwrap() error { return b.error }

func blame(packing string, err error) error {
	switch {
	case errors.As(err, &blamed{}):
		return err
	case packing == "", errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return blamed{err}
	case err == io.EOF, errors.Is(err, io.ErrUnexpectedEOF):
		return blamed{fmt.Errorf("the %s file is cut off; copy or download it again", packing)}
	}
	return blamed{fmt.Errorf("the %s file cannot be unpacked (%w)", packing, err)}
}

func named(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}
