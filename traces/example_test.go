package traces_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces"
)

func ExampleRead() {
	file := strings.NewReader(`192.0.2.1 - - [01/Mar/2024:12:00:00 +0000] "GET /logo.png HTTP/1.1" 200 2048
192.0.2.2 - - [01/Mar/2024:12:00:01 +0000] "POST /login HTTP/1.1" 200 17
192.0.2.1 - - [01/Mar/2024:12:00:02 +0000] "GET /logo.png HTTP/1.1" 304 -
`)
	trace, report, err := traces.Read(context.Background(), []traces.Source{traces.FromReader("access.log", file)}, traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Format, "with", report.Skips())
	for i := range trace.Len() {
		request := trace.Request(i)
		fmt.Println(trace.URL(request.ID), request.Size)
	}
	// Output:
	// clf with 1 not a GET
	// /logo.png 2048
	// /logo.png 2048
}
