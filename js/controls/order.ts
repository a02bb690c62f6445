// The order of the entropy: a slider over the usual orders and a field for any other.

import { type Context, type Control, echo } from "../control";
import { element, setAttributes, setText, uniqueId } from "../dom";
import { field } from "./field";

export function order(context: Context): Control {
  const range = element("input", { type: "range", min: 0, "aria-label": "Order" });
  const number = field(context, "mec-order-field", (value) => ({ type: "alpha", value }));
  const name = element("span", { class: "mec-order-name" });
  const stop = echo<number>(context, (value) => {
    range.valueAsNumber = value;
  });
  let gesture = uniqueId();
  range.addEventListener("input", () => {
    stop.send({ type: "stop", value: range.valueAsNumber, gesture });
  });
  range.addEventListener("change", () => {
    gesture = uniqueId();
  });
  return {
    element: element("span", { class: "mec-group" }, "Order", range, number.element, name),
    update({ order, live }) {
      setAttributes(range, { max: order.stops - 1, "aria-valuetext": order.text });
      range.disabled = !live;
      stop.receive(order.stop);
      number.update({ name: "Value of the order", text: order.text, enabled: live });
      setText(name, order.name);
    },
  };
}
