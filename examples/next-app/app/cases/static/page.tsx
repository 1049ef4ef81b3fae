import type { ReactElement } from 'react';
import { Sides } from '../sides';

export default function Page(): ReactElement {
  return <Sides ttl={1000} />;
}
