"""JupyterLab's link to a kernel, as `linelab start` sets it up."""

from asyncio import Future

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once. TCP may hold a lab's picture until the browser had
    acknowledged the short message before it, which the browser can put off for 40 ms.
    """

    def connect(self) -> Future[None] | None:
        self.websocket_handler.set_nodelay(True)
        return super().connect()
