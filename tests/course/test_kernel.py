"""Starting the kernel that runs a lecturer's notebook."""

import json
import socket
from pathlib import Path

import pytest
from jupyter_client.provisioning import local_provisioner

from mec_widget.course.authoring.kernel import new_kernel
from tests.course.homework import built, write


@pytest.fixture
def take_ports(monkeypatch):
    """Call it with a number. That many kernels then find their shell port taken."""
    launch, taken = local_provisioner.launch_kernel, []

    def of_kernels(count):
        def launch_late(command, **options):
            if len(taken) < count:
                about = json.loads(Path(command[command.index("-f") + 1]).read_text())
                taken.append(socket.create_server((about["ip"], about["shell_port"])))
            return launch(command, **options)

        monkeypatch.setattr(local_provisioner, "launch_kernel", launch_late)
        return taken

    yield of_kernels
    for each in taken:
        each.close()


def test_a_kernel_whose_port_was_taken_is_started_again(take_ports):
    taken = take_ports(1)
    with new_kernel() as kernel:
        assert kernel.run("6 * 7")[0]["data"] == {"text/plain": "42"}
    assert len(taken) == 1


def test_if_no_kernel_starts_the_command_says_so_and_writes_nothing(take_ports, tmp_path):
    take_ports(100)
    write(tmp_path / "source/a.ipynb", "1")
    with pytest.raises(SystemExit, match="No Jupyter kernel starts"):
        built(tmp_path / "source")
    assert not (tmp_path / "out").exists()
