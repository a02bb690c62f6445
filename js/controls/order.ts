// The order of the entropy: a slider over the usual orders and a field for any other.

import type { Context, Control } from "../control";
import { element, setAttributes, setHelp, setText } from "../dom";
import { field } from "./field";
import { range } from "./range";

export function order(context: Context): Control {
  const slider = range(context, "stop", { "aria-label": "Order" });
  const number = field(context, "mw-order-field", (value) => ({ type: "alpha", value }));
  const name = element("span");
  setHelp(slider.element, "Low orders count the cells, and high orders weigh only the largest.");
  const parts = [name, slider.element, number.element];
  return {
    element: element("span", { class: "mw-group mw-order" }, ...parts),
    update({ toolbar: { order }, live }) {
      setAttributes(slider.element, { max: order.stops - 1, "aria-valuetext": order.text });
      slider.update(order.stop, live);
      number.update({ name: "Value of the order", text: order.text, enabled: live });
      setText(name, order.name ? `Order α: ${order.name}` : "Order α");
    },
  };
}
