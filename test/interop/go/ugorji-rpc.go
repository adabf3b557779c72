// A server and a client of ugorji's MsgpackSpecRpc, on standard input and output.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/rpc"
	"os"
	"sync"

	"github.com/ugorji/go/codec"
)

func init() {
	programs["ugorji-rpc-server"] = ugorjiRpcServer
	programs["ugorji-rpc-client"] = ugorjiRpcClient
}

type rpcStdio struct {
	io.Reader
	io.WriteCloser
}

type RpcPoint struct {
	X, Y int64
	Name string
}

type RpcService struct{ gate chan struct{} }

func (RpcService) Neg(n int64, out *int64) error { *out = -n; return nil }

func (RpcService) Swap(p RpcPoint, out *RpcPoint) error {
	*out = RpcPoint{p.Y, p.X, p.Name + "!"}
	return nil
}

func (RpcService) Fail(text string, _ *int64) error { return errors.New(text) }

// Wait answers only after Open has been called.
func (s RpcService) Wait(n int64, out *int64) error { <-s.gate; *out = n; return nil }

func (s RpcService) Open(_ int64, _ *int64) error { close(s.gate); return nil }

func (RpcService) Exit(status int, _ *int64) error { os.Exit(status); return nil }

func ugorjiRpcServer() {
	server := rpc.NewServer()
	check(server.RegisterName("A", RpcService{make(chan struct{})}))
	server.ServeCodec(codec.MsgpackSpecRpc.ServerCodec(rpcStdio{os.Stdin, os.Stdout}, &codec.MsgpackHandle{WriteExt: true}))
}

// Makes its calls, and writes their outcomes to standard error as JSON.
func ugorjiRpcClient() {
	client := rpc.NewClientWithCodec(codec.MsgpackSpecRpc.ClientCodec(rpcStdio{os.Stdin, os.Stdout}, &codec.MsgpackHandle{WriteExt: true}))
	outcomes := object{}
	var point RpcPoint
	check(client.Call("swap", RpcPoint{1, 1 << 60, "é"}, &point))
	outcomes["swap"] = fmt.Sprint(point)
	for _, method := range []string{"fail", "failWithNoText", "unencodable", "missing"} {
		outcomes[method] = fmt.Sprint(client.Call(method, 0, new(int64)))
	}

	sums := make([]int64, 50)
	var group sync.WaitGroup
	for index := range sums {
		group.Add(1)
		go func(index int) {
			defer group.Done()
			check(client.Call("add", codec.MsgpackSpecRpcMultiArgs{index, 100}, &sums[index]))
		}(index)
	}
	group.Wait()
	outcomes["add"] = sums
	check(json.NewEncoder(os.Stderr).Encode(outcomes))
}
