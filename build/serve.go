package main

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"syscall"
)

const usualPort = 8080

type serveTask struct {
	Host string `default:"127.0.0.1" help:"Address to listen on. Service Workers need loopback or HTTPS."`
	Port *int   `help:"Port to listen on. The default is 8080, or a free one if that is taken."`
}

func (t serveTask) Run() error {
	if err := buildSite(); err != nil {
		return err
	}
	listener, err := t.listen()
	if err != nil {
		return err
	}
	fmt.Printf("Hitpoint is at http://%s/ (Ctrl-C stops it)\n", listener.Addr())
	files := http.FileServer(http.Dir(dist))
	return http.Serve(listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-cache")
		files.ServeHTTP(w, r)
	}))
}

func (t serveTask) listen() (net.Listener, error) {
	on := func(port int) (net.Listener, error) {
		return net.Listen("tcp", net.JoinHostPort(t.Host, strconv.Itoa(port)))
	}
	if t.Port != nil {
		return on(*t.Port)
	}
	listener, err := on(usualPort)
	if errors.Is(err, syscall.EADDRINUSE) {
		return on(0)
	}
	return listener, err
}
