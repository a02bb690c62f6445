import subprocess
import sys

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import torch
from jax.experimental import sparse

import mec_widget as mec
from tests.support import assert_is_coupling

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

KINDS = {
    "torch": torch.tensor,
    "with a gradient": lambda x: torch.tensor(x, requires_grad=True) * 1,
    "bfloat16": lambda x: torch.tensor(x, dtype=torch.bfloat16, requires_grad=True),
    "a batch of one": lambda x: torch.tensor([x]),
    "sparse": lambda x: torch.tensor(x).to_sparse(),
    "a list of tensors": lambda x: list(torch.tensor(x, requires_grad=True)),
    "jax": jnp.array,
    "jax bfloat16": lambda x: jnp.array([x], jnp.bfloat16),
    "jax bfloat16 in numpy": lambda x: np.asarray(jnp.array(x, jnp.bfloat16)),
    "jax sparse": lambda x: sparse.BCOO.fromdense(jnp.array(x)),
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


@every_kind
def test_a_tensor_is_a_marginal_a_joint_table_or_observations(kind):
    assert mec.Marginal(kind([0.25, 0.0, 0.75])) == mec.Marginal([1, 0, 3])
    joint = mec.causal_direction(kind([[4.0, 1.0], [0.0, 3.0]])).joint
    assert joint.counts.tolist() == [[4, 1], [0, 3]]
    counted = mec.joint_counts(kind([0.0, 0.0, 1.0, 0.0]), kind([1.0, 1.0, 0.0, 0.0]))
    assert counted.counts.tolist() == [[1, 2], [1, 0]]
    assert mec.contingency_table(kind([2.0, 1.0]), kind([3.0])).tolist() == [[2], [1]]


@pytest.mark.parametrize("dtype", [torch.float32, torch.float16, torch.bfloat16])
def test_a_models_softmax_is_coupled_as_it_comes(dtype):
    torch.manual_seed(0)
    head = torch.nn.Linear(8, 50_000).to(dtype)
    p, q = (head(3 * torch.randn(1, 8).to(dtype)).softmax(-1) for _ in range(2))
    assert p.requires_grad
    assert_is_coupling(mec.couple(p, q), [each[0].detach().double().numpy() for each in (p, q)])
    rows = mec.pairwise_distances(head(torch.randn(3, 8).to(dtype))[:, :5].softmax(-1))
    assert rows.upper.shape == (3, 3)
    with pytest.raises(ValueError, match="logits"):
        mec.Marginal(head(torch.randn(1, 8).to(dtype)))


def test_a_mapping_of_tensors_and_groups_in_a_tensor_are_taken_by_value():
    p = torch.tensor([0.1, 0.2, 0.7], dtype=torch.bfloat16, requires_grad=True)
    assert mec.Marginal(dict(zip("abc", p, strict=True))).probabilities == pytest.approx(
        [0.1, 0.2, 0.7], abs=0.005
    )
    assert len(mec.aggregation_bound(p, torch.tensor([0, 0, 1])).aggregated) == 2


def test_coarse_rounding_is_no_excuse_for_a_wrong_sum():
    with pytest.raises(ValueError, match=r"sums to 0\.9"):
        mec.Marginal(torch.tensor([0.5, 0.45], dtype=torch.bfloat16))


def test_jax_values_are_read_under_grad_and_explained_under_jit():
    seen = []

    def loss(logits):
        seen.append(mec.entropy(jax.nn.softmax(logits)))
        return logits.sum()

    jax.grad(loss)(jnp.zeros(4))
    assert seen == [2]
    with pytest.raises(TypeError, match="outside jit"):
        jax.jit(loss)(jnp.zeros(4))


def test_no_library_is_imported_to_recognise_its_objects():
    code = (
        "import sys, mec_widget as mec; mec.couple([1, 1], {'a': 1}); mec.causal_direction([[1]]);"
        "print(*{'torch', 'jax', 'scipy', 'pandas', 'polars'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
