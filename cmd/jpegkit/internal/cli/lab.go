package cli

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/lab"
)

func labCommand(c *console) *cobra.Command {
	address, limits := "127.0.0.1:0", pictureFlags{}
	maxUpload, shrinkAbove := int64(lab.DefaultMaxUpload), int64(lab.DefaultShrinkAbove)
	cmd := &cobra.Command{
		Use:   "lab [IMAGE]",
		Short: "Experiment with JPEG in the browser",
		Long: `Serve an interactive page, and print its address. It opens on IMAGE, or on a
built-in sample, and takes other pictures by drag and drop. Ctrl-C ends it.

On the picture, a click or the arrows choose a block, Shift and the arrows pan,
+ and - zoom, and 0 fits. The textbook mode needs about 60 bytes a pixel.

There is no login: anyone who can reach the address can use the lab. The server
holds at most four pictures, in memory, and reads no path that a request names. It
refuses requests from other sites, and for hosts other than localhost and its address.`,
		RunE: action(func(inputs []string) error {
			if len(inputs) > 1 {
				return usagef("the lab opens on one picture")
			}
			name, file := "", []byte(nil)
			for _, name = range inputs {
				if err := c.read(name, func(r io.Reader) error {
					gathered, err := limits.gather(r, checkPictureStart)
					if err == nil {
						file, err = readAll(gathered)
					}
					return explainLimit(err)
				}); err != nil {
					return err
				}
			}
			l, err := lab.New(name, file, lab.Limits{Upload: maxUpload, Picture: limits.openOptions(), ShrinkAbove: shrinkAbove, Explain: explainLimit})
			if err != nil {
				return about(inputName(name), explainLimit(err))
			}
			return c.serve(l, address)
		}),
	}
	cmd.PreRun = func(*cobra.Command, []string) {
		// Whoever states a limit wants pictures up to it at their full size.
		if cmd.Flags().Changed("max-pixels") && !cmd.Flags().Changed("shrink-above") {
			shrinkAbove = limits.maxPixels
		}
	}
	cmd.Flags().Var(&value[string]{&address, parseAddress, "127.0.0.1 and a free port"}, "listen", "listen on `HOST:PORT`; :PORT alone is loopback too")
	cmd.Flags().Var(atLeast(&maxUpload, 1), "max-upload", "refuse a file of more than `N` bytes from the page")
	cmd.Flags().Var(atLeast(&shrinkAbove, 4), "shrink-above", "open a smaller copy of a picture of more than `N` pixels; --max-pixels sets this too")
	limits.register(cmd)
	return cmd
}

// parseAddress takes a port alone to mean loopback, never every interface.
func parseAddress(text string) (string, error) {
	host, port, err := net.SplitHostPort(text)
	if host == "" {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, port), err
}

func (c *console) serve(l *lab.Lab, address string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	shown := *listener.Addr().(*net.TCPAddr)
	if !shown.IP.IsLoopback() {
		c.remark("jpegkit: this address is not loopback, so others on the network can use the lab and see its pictures")
	}
	if shown.IP.IsUnspecified() {
		shown.IP = net.IPv4(127, 0, 0, 1)
	}
	c.print(fmt.Sprintf("http://%v/\n", &shown))
	c.remark("The lab is at the address above. Ctrl-C ends it.")
	return l.Serve(ctx, listener)
}
