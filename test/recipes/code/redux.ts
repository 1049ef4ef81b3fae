import { configureStore, createAction, createListenerMiddleware } from '@reduxjs/toolkit';
import { invalidate } from 'react-keyed-cache';

export const orderPlaced = createAction<{ customerId: number }>('orders/placed');

const listener = createListenerMiddleware();
listener.startListening({
  actionCreator: orderPlaced,
  effect: ({ payload }) => invalidate(['orders', payload.customerId]),
});

export const store = configureStore({
  reducer: (state = {}) => state, // Your reducers.
  middleware: (defaults) => defaults().prepend(listener.middleware),
});
