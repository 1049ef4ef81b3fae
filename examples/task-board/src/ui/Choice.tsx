import { useId, type ReactElement } from 'react';
import './Choice.css';

interface ChoiceProps<Value extends string> {
  label: string;
  /** The text of each option, by its value. */
  options: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
  /** Hears of the option under the pointer, which is likely to be chosen next. */
  onHover?: (value: Value) => void;
}

/** A row of options. They are radio buttons underneath, so the arrow keys move between them. */
export function Choice<Value extends string>(props: ChoiceProps<Value>): ReactElement {
  const { label, options, value, onChange, onHover } = props;
  const name = useId();
  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option} onPointerEnter={() => onHover?.(option)}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChange(option)}
          />
          {options[option]}
        </label>
      ))}
    </div>
  );
}
