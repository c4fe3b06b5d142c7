package traces

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
	"github.com/hitpoint-cache/hitpoint/traces/internal/unpack"
)

// sampleLines is the number of lines by which a format is found.
const sampleLines = 200

// input is one unpacked, decoded file. A format reads it by lines, with Next, or as bytes.
type input struct {
	*text.Reader
	name    string
	options *Options
	// head is the start of the file, and sample its first lines that are not blank.
	// Both are valid until the file is read.
	head   []byte
	sample [][]byte
	// whole says that head is the whole file, and binary that it was not decoded as text.
	whole, binary bool
}

// start finds the file's format. An empty file has none.
func (in *input) start(file unpack.File) (_ *format, err error) {
	var content io.Reader = file
	foreign := foreignKind(file.Head)
	in.binary = in.options.Format == oracleName || in.options.Format == "" && isOracle(file.Head)
	if !in.binary {
		content = text.Decode(file, file.Head)
	}
	if in.head, in.whole, err = in.Start(content); err != nil {
		return nil, err
	}
	if foreign != "" && !(in.binary && isOracle(in.head)) {
		return nil, notTraceError{errors.New("the file is " + foreign)}
	}
	if !in.binary {
		in.sample = in.Lines(in.head, in.whole, sampleLines)
	}
	if in.whole && len(bytes.TrimSpace(in.head)) == 0 {
		return nil, nil
	}
	return findFormat(in)
}

// locate says where an error happened.
func (in *input) locate(err error) error {
	if err == nil {
		return nil
	}
	where := in.name
	if in.Line > 0 && (in.Err() == nil || in.Err() == text.ErrLongLine) {
		where += ":" + strconv.Itoa(in.Line)
	}
	if choice, ok := errors.AsType[*ChoiceError](err); ok {
		choice.Cause = where + ": " + choice.Cause
		return err
	}
	return fmt.Errorf("%s: %w", where, err)
}

// foreignKind names a kind of file that people may take for a trace, or returns "".
func foreignKind(head []byte) string {
	const (
		picture = "a picture, not a trace"
		sheet   = "a spreadsheet or a document; save it as CSV"
		packed  = ", which cannot be opened here; unpack it first, or use gzip, zstd, tar or zip"
	)
	for _, known := range [][2]string{
		{"\x89PNG", picture}, {"\xff\xd8\xff", picture}, {"GIF87a", picture}, {"GIF89a", picture}, {"<svg", picture},
		{"II*\x00", picture}, {"MM\x00*", picture}, {"RIFF", "a picture or a recording, not a trace"},
		{"%PDF-", "a PDF document, not a trace"}, {unpack.Office, sheet}, {"\xd0\xcf\x11\xe0", sheet},
		{"PAR1\x15", "in Parquet; export it as CSV"}, {"SQLite format", "a database; export its table as CSV"},
		{"BZh91AY", "in bzip2" + packed}, {"\xfd7zXZ", "in xz" + packed}, {"7z\xbc\xaf", "in 7z" + packed},
		{"Rar!\x1a", "in RAR" + packed}, {"\x04\x22\x4d\x18", "in LZ4" + packed}, {"\x1f\x9d\x90", "in compress (.Z)" + packed},
	} {
		if bytes.HasPrefix(head, []byte(known[0])) {
			return known[1]
		}
	}
	return ""
}
