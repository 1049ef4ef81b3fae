import DataLoader from 'dataloader';
import { cached, useCache } from 'react-keyed-cache';

interface Product {
  id: number;
  name: string;
}

async function fetchProducts(ids: readonly number[]): Promise<Array<Product | Error>> {
  const response = await fetch(`/api/products?ids=${ids.join()}`);
  if (!response.ok) throw new Error(`Products: status ${response.status}`);
  const products: Product[] = await response.json();
  const byId = new Map(products.map((product) => [product.id, product]));
  return ids.map((id) => byId.get(id) ?? new Error(`No product ${id}`));
}

const batches = new DataLoader(fetchProducts, { cache: false, maxBatchSize: 100 });

export const getProduct = cached('product', (id: number) => batches.load(id));

export function ProductName({ id }: { id: number }) {
  const [product] = useCache(getProduct, [id]);
  return <span>{product.name}</span>;
}
